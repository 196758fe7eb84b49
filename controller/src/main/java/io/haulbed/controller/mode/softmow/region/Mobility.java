package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.mode.softmow.protocol.Turns;
import io.haulbed.controller.mode.softmow.region.UeTable.Held;
import io.haulbed.controller.wan.Routing.Itinerary;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The mobility application (sections 5.1 and 5.2). A request starts at the leaf of its base
 * station, and climbs to the first controller that can meet it or already serves its bearer.
 */
final class Mobility {
  /** Ten a second: time for the levels above to hear of a change, and to find their new links. */
  static final int TRIES = 20;

  /** A child that refuses a rule has corrected its fabric by then, so another path may do. */
  private static final int ROUTINGS = 3;

  private final Post post;
  private final RuleTable table;
  private final Abstraction above;
  private final BearerRoutes routes;
  private final UeTable bearers;
  private final Turns<Bearer.Id> turns = new Turns<>();
  private final Set<Bearer.Id> inRepair = new HashSet<>();
  private final Set<Bearer.Id> passedUp = new HashSet<>();

  Mobility(Post post, Nib nib, RuleTable table, Abstraction above) {
    this.post = post;
    this.table = table;
    this.above = above;
    routes = new BearerRoutes(post, nib);
    bearers = new UeTable(post, table);
  }

  int size() {
    return bearers.all().size();
  }

  CompletableFuture<TreeMessage> serve(Serve request) {
    Bearer bearer = request.bearer();
    return turns.take(
        bearer.id(),
        () -> {
          Held held = bearers.get(bearer.id());
          if (request.anchor() != 0) {
            return place(request, ROUTINGS);
          }
          if (held == null) {
            return isAncestors(bearer.id().uplink(bearer.station()))
                ? above.ask(request)
                : place(request, ROUTINGS);
          }
          if (bearer.id().dedicated() && !held.bearer().equals(bearer)) {
            throw bearers.conflict(held);
          }
          // A packet that came up may mean that its rule is missing.
          return bearer.id().dedicated()
              ? CompletableFuture.completedFuture(held.grant().again())
              : place(request, ROUTINGS);
        });
  }

  CompletableFuture<TreeMessage> handOver(Handover request) {
    return turns.take(
        request.id(),
        () -> {
          Held held = bearers.get(request.id());
          if (held == null) {
            return seek(request);
          }
          long from = held.bearer().station();
          return from == request.to()
              ? CompletableFuture.completedFuture(held.grant().again())
              : place(
                  new Serve(held.bearer().at(request.to()), held.grant().end(), from), ROUTINGS);
        });
  }

  CompletableFuture<TreeMessage> release(Release request) {
    return turns.take(
        request.id(),
        () -> {
          Held held = bearers.get(request.id());
          if (held == null || held.bearer().station() != request.station()) {
            return seek(request);
          }
          bearers.note(request.idle() ? "idle" : "release", held.bearer(), json -> {});
          return bearers.release(held).thenApply(released -> TreeMessage.DONE);
        });
  }

  /** After a change of topology, mends the bearers that suffer, and shortens those that can be. */
  void review() {
    for (Held held : bearers.all()) {
      Bearer.Id id = held.bearer().id();
      if ((!isWell(held) || canBeShorter(held)) && inRepair.add(id)) {
        Async.forget(
            Async.persist(post.scheduler(), TRIES, () -> turns.take(id, () -> mend(id)))
                .exceptionallyCompose(failure -> turns.take(id, () -> startOver(id)))
                .whenComplete((result, failure) -> inRepair.remove(id)));
      }
    }
  }

  /** Gives up the bearers of some base stations. Their rules stay until others have taken over. */
  List<Serve> cede(Predicate<Long> atStation) {
    List<Held> leaving =
        bearers.all().stream().filter(held -> atStation.test(held.bearer().station())).toList();
    leaving.forEach(held -> bearers.cede(held.bearer().id(), 3));
    return leaving.stream().map(Held::again).toList();
  }

  /** Takes on a bearer of a former master, or of another leaf. */
  CompletableFuture<TreeMessage> adopt(Serve bearer) {
    return Async.persist(post.scheduler(), TRIES, () -> serve(bearer))
        .whenComplete(
            (grant, failure) -> {
              if (failure != null) {
                bearers.note("lost", bearer.bearer(), json -> {});
              }
            });
  }

  /** An ancestor's rule may replace that of a bearer held here only if it was asked to. */
  Optional<Denied> objection(LabelRule rule) {
    return bearers
        .owning(rule.key())
        .filter(held -> !passedUp.contains(held.bearer().id()))
        .map(bearers::conflict);
  }

  private CompletableFuture<TreeMessage> mend(Bearer.Id id) {
    Held held = bearers.get(id);
    if (held != null && held.rules().stream().anyMatch(rule -> isAncestors(rule.key()))) {
      bearers.cede(id, 1);
    } else if (held != null && (!isWell(held) || canBeShorter(held))) {
      // The view may have changed again while the rules were on their way.
      return place(held.again(), ROUTINGS).thenCompose(placed -> mend(id));
    }
    return CompletableFuture.completedFuture(TreeMessage.DONE);
  }

  /** The last resort frees the bearer's bandwidth, and accepts another egress point. */
  private CompletableFuture<TreeMessage> startOver(Bearer.Id id) {
    Held held = bearers.get(id);
    if (held == null || isWell(held)) {
      return CompletableFuture.completedFuture(TreeMessage.DONE);
    }
    bearers.note("lost", held.bearer(), json -> {});
    return bearers
        .release(held)
        .thenCompose(released -> place(new Serve(held.bearer(), 0, 0), ROUTINGS));
  }

  private CompletableFuture<TreeMessage> place(Serve request, int routings) {
    Bearer bearer = request.bearer();
    long start = post.scheduler().nanos();
    Optional<Itinerary> route =
        bearer.global() && !post.isRoot()
            ? Optional.empty()
            : routes.best(bearer, request.anchor());
    if (route.isEmpty()) {
      return passUp(request, () -> routes.refusal(bearer, request.anchor()));
    }
    if (request.anchor() == 0
        && BearerRoutes.keys(bearer.id(), route.get()).anyMatch(this::isAncestors)) {
      // An ancestor may serve these addresses at another station.
      return above.ask(request);
    }
    return Async.attempt(
            () -> bearers.install(request, route.get(), routes.rules(request, route.get())))
        .<TreeMessage>thenApply(
            grant -> {
              bearers.note(
                  request.divertFrom() != 0
                      ? "handover"
                      : request.anchor() != 0 ? "reroute" : "setup",
                  bearer,
                  json -> {
                    json.writeNumberField("level", post.directory().level(post.name()));
                    json.writeStringField("end", post.directory().siteName(grant.end()));
                    json.writeNumberField("hops", grant.cost().hops());
                    json.writeNumberField("latency_ms", grant.cost().micros() / 1e3);
                    json.writeNumberField("took_ms", post.millisSince(start));
                  });
              return grant;
            })
        .exceptionallyCompose(
            failure -> {
              Denied denied = Denied.of(failure);
              if (denied.status() == Denied.CONFLICT) {
                throw denied;
              }
              return routings > 1 ? place(request, routings - 1) : passUp(request, () -> denied);
            });
  }

  private CompletableFuture<TreeMessage> passUp(Serve request, Supplier<Denied> why) {
    if (post.isRoot()) {
      return CompletableFuture.failedFuture(why.get());
    }
    passedUp.add(request.bearer().id());
    return above
        .ask(request)
        .whenComplete(
            (grant, failure) -> {
              passedUp.remove(request.bearer().id());
              if (failure == null) {
                bearers.cede(request.bearer().id(), 1);
              } else if (bearers.get(request.bearer().id()) != null) {
                // The ancestor may have replaced some of its rules before it gave up.
                post.scheduler().after(Duration.ZERO, this::review);
              }
            });
  }

  private CompletableFuture<TreeMessage> seek(TreeMessage request) {
    return post.isRoot()
        ? CompletableFuture.failedFuture(
            new Denied(Denied.UNKNOWN, "these addresses have no bearer at this base station"))
        : above.ask(request);
  }

  private boolean isWell(Held held) {
    return held.rules().stream().allMatch(table::keeps);
  }

  /** One with a rate stays put, since its own reservation would distort the comparison. */
  private boolean canBeShorter(Held held) {
    return held.bearer().demand().bandwidth() == 0
        && routes
            .best(held.bearer(), held.grant().end())
            .filter(route -> post.shortest().compare(route.cost(), held.grant().cost()) < 0)
            .isPresent();
  }

  private boolean isAncestors(LabelRule.Key key) {
    return table.get(key).filter(rule -> !rule.owner().equals(post.name())).isPresent();
  }
}
