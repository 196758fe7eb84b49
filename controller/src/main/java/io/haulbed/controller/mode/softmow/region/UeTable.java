package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Prefix;
import io.haulbed.controller.wan.Routing.Itinerary;
import io.haulbed.controller.wan.Routing.Leg;
import io.haulbed.openflow.program.JournalWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bearers that a controller serves, with their rules and the standby's copy (section 5.1). */
final class UeTable {
  static final String LEDGER_PREFIX = "bearer-";

  /** A bearer that is served here. */
  record Held(Bearer bearer, Grant grant, List<LabelRule> rules) {
    /** The request that sets it up again, with the same end. */
    Serve again() {
      return new Serve(bearer, grant.end(), 0);
    }
  }

  private final Post post;
  private final RuleTable table;
  private final Map<Bearer.Id, Held> rows = new LinkedHashMap<>();

  UeTable(Post post, RuleTable table) {
    this.post = post;
    this.table = table;
  }

  @Nullable Held get(Bearer.Id id) {
    return rows.get(id);
  }

  List<Held> all() {
    return List.copyOf(rows.values());
  }

  /** The dedicated bearer whose rule in force has this key. */
  Optional<Held> owning(LabelRule.Key key) {
    return Stream.of(
            new Bearer.Id(key.source(), key.destination(), true),
            new Bearer.Id(/* source= */ key.destination(), /* destination= */ key.source(), true))
        .flatMap(id -> Stream.ofNullable(rows.get(id)))
        .filter(held -> table.get(key).filter(held.rules()::contains).isPresent())
        .findFirst();
  }

  /** The answer to another bearer with this one's addresses. */
  Denied conflict(Held held) {
    return new Denied(
        Denied.CONFLICT,
        "these addresses have another bearer, at "
            + post.directory().siteName(held.bearer().station())
            + "; release it or hand it over");
  }

  /** Adds what happened to a bearer to the timeline. */
  void note(String action, Bearer bearer, JournalWriter.Fields more) {
    post.note(
        "bearer",
        json -> {
          json.writeStringField("action", action);
          json.writeStringField("station", post.directory().siteName(bearer.station()));
          json.writeStringField("source", Prefix.dotted(bearer.id().source()));
          json.writeStringField("destination", Prefix.dotted(bearer.id().destination()));
          json.writeBooleanField("dedicated", bearer.id().dedicated());
          more.write(json);
        });
  }

  /** Puts a bearer's rules in force, or else leaves everything as it was. */
  CompletableFuture<Grant> install(Serve request, Itinerary route, List<LabelRule> rules) {
    Bearer bearer = request.bearer();
    Held old = rows.get(bearer.id());
    CompletableFuture<Void> work =
        request.anchor() == 0 ? Async.all(rules.stream().map(table::put)) : Async.done();
    for (LabelRule rule : request.anchor() == 0 ? List.<LabelRule>of() : rules) {
      work = work.thenCompose(previous -> table.put(rule));
    }
    return work.exceptionallyCompose(
            failure ->
                undo(rules, old).thenCompose(undone -> CompletableFuture.failedFuture(failure)))
        .thenCompose(
            installed -> {
              int passing = request.divertFrom() == 0 ? 0 : 1;
              Grant grant =
                  new Grant(
                      post.name(),
                      route.legs().stream().skip(1).map(Leg::from).toList(),
                      route.end(),
                      route.cost(),
                      false);
              Held held = new Held(bearer, grant, rules.subList(passing, rules.size()));
              rows.put(bearer.id(), held);
              deleteLater(rules.subList(0, passing), route.cost(), 1);
              if (old != null) {
                deleteLater(old.rules(), old.grant().cost(), 1);
              }
              return post.ledger()
                  .write(key(bearer.id()), held.again())
                  .thenApply(written -> grant);
            });
  }

  CompletableFuture<Void> release(Held held) {
    strike(held.bearer().id());
    return Async.all(held.rules().stream().map(table::delete));
  }

  /**
   * Forgets a bearer that another controller serves from now on, and leaves that one its bandwidth.
   *
   * @param drains for how many drain times its rules stay
   */
  void cede(Bearer.Id id, int drains) {
    Optional.ofNullable(rows.get(id))
        .ifPresent(
            held -> {
              held.rules().forEach(table::unbook);
              deleteLater(held.rules(), held.grant().cost(), drains);
            });
    strike(id);
  }

  private void strike(Bearer.Id id) {
    if (rows.remove(id) != null) {
      post.ledger().erase(key(id));
    }
  }

  private CompletableFuture<Void> undo(List<LabelRule> rules, @Nullable Held old) {
    return Async.all(Stream.ofNullable(old).flatMap(held -> held.rules().stream()).map(table::put))
        .handle((restored, failure) -> rules)
        .thenCompose(tried -> Async.all(tried.stream().map(table::delete)));
  }

  private void deleteLater(List<LabelRule> rules, Cost path, int drains) {
    if (!rules.isEmpty()) {
      post.scheduler()
          .after(
              Post.DRAIN.multipliedBy(drains).plusNanos(2000 * path.micros()),
              () -> rules.forEach(rule -> Async.forget(table.delete(rule))));
    }
  }

  private static String key(Bearer.Id id) {
    return LEDGER_PREFIX + id.source() + "_" + id.destination() + "_" + id.dedicated();
  }
}
