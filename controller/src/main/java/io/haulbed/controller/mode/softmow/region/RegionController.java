package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.Offer;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Delete;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Description;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Emit;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Estate;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Features;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Heard;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Optimize;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Put;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Survey;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Sweep;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.mode.softmow.region.Nib.Member;
import io.haulbed.controller.wan.Fabric;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * SoftMoW's controller (figure 2), the same at every level. Below it are switches, physical or
 * gigantic; to its parent it is one itself. Everything runs on one thread.
 */
public final class RegionController {
  /** How long a new master waits for a switch that is missing, and for a port that is silent. */
  private static final Duration SWITCH_PATIENCE = Duration.ofMillis(1500);

  private static final Duration PORT_PATIENCE = Duration.ofMillis(400);
  private static final Duration PARENT_PATIENCE = Duration.ofSeconds(3);

  /** By then the bearers that an earlier master's rules still carry have rules of their own. */
  private static final Duration SWEEP_AFTER = Duration.ofSeconds(3);

  private static final Duration BANDWIDTH_DELAY = Duration.ofMillis(50);

  private final Post post;
  private final Nib nib;
  private final LinkDiscovery discovery;
  private final RuleTable table;
  private final Abstraction abstraction;
  private final Mobility mobility;
  private final EventLog events;
  private final HandoverLog handovers = new HandoverLog();
  private final Optimizer optimizer;
  private final Chore review;
  private final Chore publish;
  private final CompletableFuture<Void> settled = new CompletableFuture<>();
  private final CompletableFuture<Void> ready;
  private long lastNews;

  public RegionController(Post post) {
    this.post = post;
    review = new Chore(post.scheduler(), Duration.ZERO, this::review);
    publish = new Chore(post.scheduler(), BANDWIDTH_DELAY, this::publish);
    nib = new Nib(post.directory(), publish::request);
    discovery = new LinkDiscovery(post, nib, this::changed);
    table = new RuleTable(post, nib, review::request);
    abstraction = new Abstraction(post, nib, discovery, table);
    mobility = new Mobility(post, nib, table, abstraction);
    events = new EventLog(post, mobility);
    optimizer = new Optimizer(post, nib, abstraction, handovers);
    // Ancestors restore their bearers first, or a leaf would take one of theirs for new.
    ready =
        settled
            .thenCompose(
                known ->
                    post.isRoot()
                        ? Async.done()
                        : abstraction
                            .accepted()
                            .acceptEither(
                                Async.pause(post.scheduler(), PARENT_PATIENCE), either -> {}))
            .thenCompose(accepted -> events.recover());
  }

  /**
   * Starts to discover. The future completes when requests are served.
   *
   * @param switches how many there should be, physical or gigantic
   */
  public CompletableFuture<Void> start(int switches) {
    lastNews = post.scheduler().nanos();
    discovery.start();
    awaitSettling(switches);
    return ready;
  }

  /** A physical switch is this leaf's from now on. */
  public void attach(String name, Device device, Offer offer) {
    admit(new Member(name, device, offer, null));
  }

  public void update(String name, Offer offer) {
    nib.member(name).ifPresent(old -> update(new Member(name, old.device(), offer, null)));
  }

  public void detach(String name, String cause) {
    nib.remove(name);
    discovery.portsChanged(cause);
    changed();
  }

  public void heard(long port, StackProbe probe) {
    discovery.heard(port, probe).ifPresent(rest -> abstraction.tell(new Heard(port, rest)));
  }

  /**
   * Takes a {@code Serve}, {@code Handover} or {@code Release} from one of a leaf's own stations.
   */
  public CompletableFuture<TreeMessage> request(TreeMessage event) {
    return ready.isDone()
        ? events
            .handle(event)
            .whenComplete(
                (reply, failure) -> {
                  if (failure == null
                      && !(reply instanceof TreeMessage.Grant grant && grant.repeated())) {
                    handovers.count(event);
                  }
                })
        : Denied.unavailable("controller " + post.name() + " is still starting");
  }

  public CompletableFuture<? extends TreeMessage> fromChild(TreePeer child, TreeMessage message) {
    if (message instanceof Features features) {
      features(new Child(child), features);
      return done(ready);
    }
    if (message instanceof Heard heard) {
      heard(heard.port(), heard.probe());
      return done(Async.done());
    }
    return ready.thenCompose(atWork -> events.handle(message));
  }

  public void childLost(TreePeer child) {
    nib.members().stream()
        .filter(member -> new Child(child).equals(member.device()))
        .findFirst()
        .ifPresent(
            member -> nib.put(new Member(member.name(), null, member.offer(), member.fabric())));
  }

  /** Null when the connection has ended. */
  public void setParent(@Nullable TreePeer parent) {
    abstraction.connect(parent);
    if (parent != null) {
      table.doubtAncestorsRules();
    }
    publish();
  }

  public CompletableFuture<? extends TreeMessage> fromParent(TreeMessage message) {
    if (message instanceof Put put) {
      Optional<Denied> objection = mobility.objection(put.rule());
      if (objection.isPresent()) {
        return CompletableFuture.failedFuture(objection.get());
      }
      return done(
          table
              .put(put.rule())
              .whenComplete(
                  (nothing, failure) -> {
                    if (failure != null) {
                      // The parent went by a fabric that was out of date.
                      abstraction.publish(0);
                    }
                  }));
    }
    if (message instanceof Delete delete) {
      return done(table.delete(delete.rule()));
    }
    if (message instanceof Survey) {
      return optimizer.census();
    }
    if (message instanceof Emit emit) {
      discovery.emit(emit.probe().top().port(), emit.probe());
    } else if (message instanceof TreeMessage.Unbook unbook) {
      table.unbook(unbook.rule());
    } else {
      table.sweep(((Sweep) message).labelsToo());
    }
    return done(Async.done());
  }

  /** One round of region optimization, from here down. */
  public CompletableFuture<TreeMessage> optimize(TreePeer management) {
    return done(
        optimizer.optimize(
            management,
            member ->
                member.device() instanceof Child child
                    ? child.peer().call(new Optimize())
                    : Async.done()));
  }

  /** The state that goes with a switch to another leaf (section 5.3.2). */
  public Estate give(long dpid) {
    Predicate<Long> isThere = port -> post.directory().dpid(port) == dpid;
    return handovers.give(dpid, isThere, mobility.cede(isThere));
  }

  public CompletableFuture<TreeMessage> take(Estate estate) {
    handovers.take(estate);
    return done(
        Async.all(estate.bearers().stream().map(mobility::adopt)).handle((all, failure) -> estate));
  }

  public Description describe() {
    return Portrait.of(post, nib, abstraction.offer(), table, mobility.size());
  }

  private void features(Child child, Features features) {
    Optional<Fabric> known =
        nib.member(features.name())
            .filter(member -> child.equals(member.device()))
            .map(Member::fabric);
    Fabric fabric = known.orElseGet(Fabric::new);
    features.fabric().forEach(fabric::put);
    Member member = new Member(features.name(), child, features.offer(), fabric);
    if (known.isPresent()) {
      update(member);
    } else {
      admit(member);
    }
  }

  private void admit(Member member) {
    update(member);
    table.resend(member.name());
    for (boolean labelsToo : List.of(false, true)) {
      Async.forget(
          ready.thenRun(
              () ->
                  post.scheduler()
                      .after(
                          SWEEP_AFTER.multipliedBy(labelsToo ? 2 : 1),
                          () ->
                              nib.member(member.name())
                                  .map(Member::device)
                                  .filter(device -> device.equals(member.device()))
                                  .ifPresent(device -> device.sweep(labelsToo)))));
    }
  }

  private void update(Member member) {
    nib.put(member);
    discovery.portsChanged("port-status");
    changed();
  }

  private void changed() {
    lastNews = post.scheduler().nanos();
    review.request();
  }

  /** A parent that saw half a region would move traffic that has no need to move. */
  private void awaitSettling(int switches) {
    boolean allThere = nib.members().size() >= switches;
    if ((allThere && discovery.isComplete())
        || (!nib.members().isEmpty()
            && post.scheduler().hasPassed(allThere ? PORT_PATIENCE : SWITCH_PATIENCE, lastNews))) {
      settled.complete(null);
      publish();
    } else {
      post.scheduler().after(Duration.ofMillis(10), () -> awaitSettling(switches));
    }
  }

  private void review() {
    table.review();
    publish();
    mobility.review();
  }

  private void publish() {
    if (settled.isDone()) {
      abstraction.publish(post.directory().layout().threshold());
    }
  }

  private static CompletableFuture<TreeMessage> done(CompletableFuture<?> work) {
    return work.thenApply(any -> TreeMessage.DONE);
  }
}
