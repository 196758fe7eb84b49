package io.haulbed.controller.mode.softmow;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Assignment;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Conclude;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Enrol;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Estate;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Give;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Move;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Optimize;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Share;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.mode.softmow.protocol.Turns;
import io.haulbed.controller.wan.Directory;
import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The management plane (section 3.3). It knows which leaf has each switch, and coordinates changes
 * to that. It sees no link, and makes no rule.
 */
final class Management implements TreePeer.Listener {
  /** For how long both leaves stay equal, while the tree finds its new links and paths. */
  private static final Duration OVERLAP = Duration.ofSeconds(1);

  private final Directory directory;
  private final Scheduler scheduler;
  private final Journal journal;
  private final Map<Long, String> leaves;
  private final Map<String, TreePeer> masters = new HashMap<>();
  private final Turns<Class<?>> turns = new Turns<>();

  Management(Directory directory, Scheduler scheduler, Journal journal) {
    this.directory = directory;
    this.scheduler = scheduler;
    this.journal = journal;
    leaves = new HashMap<>(directory.homes());
  }

  @Override
  public CompletableFuture<? extends TreeMessage> answer(TreePeer peer, TreeMessage request) {
    if (request instanceof Enrol enrol) {
      masters.put(enrol.name(), peer);
      return CompletableFuture.completedFuture(
          new Assignment(Set.copyOf(Maps.filterValues(leaves, enrol.name()::equals).keySet())));
    }
    return turns.take(Move.class, () -> move((Move) request));
  }

  @Override
  public void closed(TreePeer peer) {
    masters.values().remove(peer);
  }

  CompletableFuture<TreeMessage> call(String region, TreeMessage request) {
    TreePeer master = masters.get(region);
    return master == null
        ? Denied.unavailable("region " + region + " has no master")
        : master.call(request);
  }

  String leafOf(long port) {
    return requireNonNull(leaves.get(directory.dpid(port)));
  }

  /** One round, from the root down. */
  CompletableFuture<TreeMessage> optimize() {
    String root =
        Lists.reverse(directory.lineage(directory.layout().regions().get(0).name())).get(0);
    return turns.take(Optimize.class, () -> call(root, new Optimize()));
  }

  void optimizePeriodically() {
    long period = directory.layout().optimizeMillis();
    if (period > 0) {
      scheduler.after(
          Duration.ofMillis(period),
          () ->
              Async.onFailure(
                  optimize().whenComplete((done, failure) -> optimizePeriodically()),
                  denied ->
                      LoggerFactory.getLogger(Management.class)
                          .info("no region optimization this time: {}", denied.reason())));
    }
  }

  /** Section 5.3.2. Whatever fails, each leaf ends with the role that fits what it holds. */
  private CompletableFuture<TreeMessage> move(Move move) {
    long dpid = directory.dpid(move.port());
    String from = leafOf(move.port());
    String to = leafOf(move.towards());
    if (from.equals(to)) {
      throw new Denied(Denied.CONFLICT, "the switch is in region " + to + " already");
    }
    CompletableFuture<TreeMessage> transfer =
        call(from, new Share(dpid))
            .thenCompose(equal -> call(to, new Share(dpid)))
            .thenCompose(equal -> call(from, new Give(dpid)))
            .thenCompose(
                estate -> {
                  leaves.put(dpid, to);
                  journal.timeline(
                      "switch-moved",
                      json -> {
                        Journal.writeDpid(json, "dpid", dpid);
                        json.writeStringField("from", from);
                        json.writeStringField("to", to);
                        json.writeNumberField("bearers", ((Estate) estate).bearers().size());
                      });
                  return call(to, estate);
                });
    return transfer
        .handle((taken, failure) -> dpid)
        .thenCompose(over -> Async.pause(scheduler, OVERLAP))
        .thenCompose(
            over -> Async.all(Stream.of(to, from).map(leaf -> call(leaf, new Conclude(dpid)))))
        .thenCompose(concluded -> transfer);
  }
}
