package io.haulbed.controller.mode.xhaul;

import com.fasterxml.jackson.jr.ob.JSON;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.slices.Provisioning.Place;
import io.haulbed.controller.slices.Provisioning.Site;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/**
 * Takes the network from one plan to the next: new tunnels go in beside the old, then inter-area
 * and edge nodes turn to them, and the old ones go once they are empty.
 */
final class Rollout {
  /** Changes that come together are planned for together. The data plane covers the wait. */
  private static final Duration GATHER = Duration.ofMillis(100);

  private static final Duration DRAIN = Duration.ofSeconds(2);

  /** How long the first plan waits for a link, and for a switch, while nothing else happens. */
  private static final Duration LINK_PATIENCE = Duration.ofSeconds(3);

  private static final Duration SWITCH_PATIENCE = Duration.ofSeconds(10);

  /** A change that is not answered yet, and the nodes that it cannot do without. */
  private record Wait(List<Long> nodes, CompletableFuture<Void> done) {}

  final TunnelInstaller installer;
  final LocalAgents agents = new LocalAgents(this::checkSettled);
  private final Network network;
  private final Hierarchy hierarchy;
  private final List<Wait> waiting = new ArrayList<>();
  private Provisioning provisioning;
  private long changes;
  private long rolledOut = -1;
  private long lastChangeNanos;
  private boolean busy;
  private boolean begun;

  Rollout(Network network, Provisioning provisioning) {
    this.network = network;
    this.provisioning = provisioning;
    hierarchy = new Hierarchy(provisioning);
    installer =
        new TunnelInstaller(
            network.switches(),
            provisioning.nodes().stream()
                .filter(Site::isInterArea)
                .map(Site::dpid)
                .collect(Collectors.toSet()),
            this::changed);
  }

  Provisioning provisioning() {
    return provisioning;
  }

  boolean isTrunk(Place place) {
    return network.topology().isTrunk(new SwitchPort(provisioning.dpidOf(place), place.port()));
  }

  /**
   * Completes once the nodes of those places are connected, and every connected edge node has the
   * rules for it.
   */
  CompletableFuture<Void> provision(Provisioning next, List<Place> places) {
    provisioning = next;
    CompletableFuture<Void> done = new CompletableFuture<>();
    waiting.removeIf(each -> each.done().isDone());
    waiting.add(new Wait(places.stream().map(next::dpidOf).toList(), done));
    changed();
    return done;
  }

  void changed() {
    changes++;
    lastChangeNanos = network.scheduler().nanos();
    if (!busy) {
      busy = true;
      network.scheduler().after(GATHER, this::roll);
    }
  }

  Map<String, Object> status() {
    Map<String, Object> status = new TreeMap<>(hierarchy.summary());
    status.put("settled", isSettled());
    return status;
  }

  private void roll() {
    if (!network.topology().switches().stream().allMatch(installer::hasAdopted)
        || !(begun || hasWholeView())) {
      network.scheduler().after(GATHER, this::roll);
      return;
    }
    long upTo = changes;
    long start = network.scheduler().nanos();
    boolean replanned = hierarchy.plan(network.topology()) || !begun;
    begun = true;
    Hierarchy.Design design = hierarchy.design(provisioning);
    if (replanned) {
      record((network.scheduler().nanos() - start) / 1e6);
    }
    installer
        .add(design.tunnels(), design.crossings())
        .thenAccept(
            confirmed -> {
              if (confirmed) {
                agents.instruct(design.mappings());
                rolledOut = upTo;
              }
              busy = rolledOut != changes;
              if (busy) {
                network.scheduler().after(GATHER, this::roll);
              }
              checkSettled();
            })
        .exceptionally(
            failure -> {
              LoggerFactory.getLogger(Rollout.class)
                  .error("a plan could not be rolled out", failure);
              busy = false;
              return null;
            });
  }

  /**
   * A restarted controller that planned for half the network would take the other half's tunnels
   * away.
   */
  private boolean hasWholeView() {
    Topology topology = network.topology();
    List<Long> expected = provisioning.nodes().stream().map(Site::dpid).toList();
    if (!expected.stream().allMatch(topology::hasSwitch)) {
      return network.scheduler().hasPassed(SWITCH_PATIENCE, lastChangeNanos);
    }
    boolean joined =
        expected.isEmpty()
            || Set.copyOf(topology.reachableFrom(expected.get(0))).containsAll(expected);
    boolean bothWays =
        topology.links().stream().allMatch(link -> topology.linkFrom(link.target()) != null);
    return (joined && bothWays) || network.scheduler().hasPassed(LINK_PATIENCE, lastChangeNanos);
  }

  /** An edge node whose agent is away still uses the old tunnels, so they stay. */
  private boolean isSettled() {
    return rolledOut == changes
        && provisioning.nodes().stream()
            .filter(node -> node.edge() && network.topology().hasSwitch(node.dpid()))
            .allMatch(node -> agents.isUpToDate(node.dpid()));
  }

  private void checkSettled() {
    if (!isSettled()) {
      return;
    }
    List<Wait> over =
        waiting.stream()
            .filter(each -> each.nodes().stream().allMatch(network.topology()::hasSwitch))
            .toList();
    waiting.removeAll(over);
    long settledAt = changes;
    network
        .scheduler()
        .after(
            DRAIN,
            () -> {
              if (changes == settledAt) {
                installer.removeTheRest();
              }
            });
    over.forEach(each -> each.done().complete(null));
  }

  private void record(double tookMillis) {
    network
        .journal()
        .timeline(
            "tunnel-plan",
            json -> {
              for (Map.Entry<String, Object> field : hierarchy.summary().entrySet()) {
                json.writeFieldName(field.getKey());
                json.writeRawValue(JSON.std.asString(field.getValue()));
              }
              json.writeNumberField("took_ms", tookMillis);
            });
  }
}
