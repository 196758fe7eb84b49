package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.switches.Command;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.reroute.Tunnels;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.MacAddress;

/** Reads the switches' tables: to carry on after a restart, to clear leftovers, and to count. */
final class Inventory {
  /**
   * For the other switches to connect and the agents to report. Its rules carry a tunnel meanwhile.
   */
  private static final Duration INHERITED_REST = Duration.ofMillis(1500);

  /** Longer than the 8 s that Open vSwitch may wait to reconnect, so every tunnel is known. */
  private static final Duration SWEEP_AFTER = Duration.ofSeconds(10);

  private final Backhaul backhaul;
  private final Network network;
  private final Sessions sessions;
  private final Set<Long> met = new HashSet<>();
  private long lastCount;
  private @Nullable Long lastInherited;

  Inventory(Backhaul backhaul, Sessions sessions) {
    this.backhaul = backhaul;
    this.network = backhaul.network;
    this.sessions = sessions;
  }

  void switchUp(long dpid, List<OFFlowStatsEntry> rules) {
    boolean first = met.add(dpid);
    for (OFFlowStatsEntry rule : rules) {
      TunnelRules.Entrance entrance = TunnelRules.readEntrance(rule);
      if (entrance != null && first && !sessions.table.wasReleased(entrance.purpose().session())) {
        inherit(dpid, entrance);
      } else if (entrance != null && !backhaul.installer.knows(dpid, entrance)) {
        // It was released while the switch was away.
        network.switches().send(new Command(dpid, TunnelRules.deleteEntrance(entrance)));
        network
            .switches()
            .send(new Command(dpid, TunnelRules.deleteVersion(entrance.key(), entrance.version())));
      }
    }
    network.scheduler().after(first ? SWEEP_AFTER : Duration.ZERO, () -> sweep(dpid));
  }

  /** Whether a switch may yet bring a session from before the controller started. */
  boolean isIncomplete() {
    return met.isEmpty()
        || (lastInherited != null && !network.scheduler().hasPassed(SWEEP_AFTER, lastInherited));
  }

  /** Journals the switch with the most tunnel rules, by its own count (section V-A). */
  void count() {
    if (backhaul.tunnels.isEmpty() && lastCount == 0) {
      return;
    }
    Map<Long, Long> counts = new TreeMap<>();
    CompletableFuture<?>[] replies =
        network.topology().switches().stream()
            .map(
                dpid ->
                    ask(dpid, TunnelRules.count())
                        .thenAccept(
                            parts ->
                                parts.forEach(
                                    part -> counts.merge(dpid, part.getFlowCount(), Long::sum))))
            .toArray(CompletableFuture<?>[]::new);
    var unused =
        CompletableFuture.allOf(replies)
            .thenRun(
                () ->
                    counts.entrySet().stream()
                        .max(Map.Entry.comparingByValue())
                        .ifPresent(
                            fullest -> {
                              lastCount = fullest.getValue();
                              network
                                  .journal()
                                  .timeline(
                                      "rules",
                                      json -> {
                                        Journal.writeDpid(json, "dpid", fullest.getKey());
                                        json.writeNumberField("rules", fullest.getValue());
                                      });
                            }));
  }

  private void inherit(long dpid, TunnelRules.Entrance entrance) {
    boolean isNewest = backhaul.installer.inherit(dpid, entrance);
    Tunnel tunnel = backhaul.tunnels.get(entrance.key());
    if (tunnel == null) {
      tunnel = sessions.table.assign(entrance.key(), entrance.purpose());
      tunnel.restsUntil += INHERITED_REST.toNanos();
    } else if (isNewest) {
      tunnel.purpose = entrance.purpose();
    }
    tunnel.broken = true;
    lastInherited = network.scheduler().nanos();
    network
        .scheduler()
        .after(INHERITED_REST, () -> sessions.reconcile(entrance.purpose().session()));
  }

  private void sweep(long dpid) {
    var unused =
        ask(dpid, TunnelRules.list())
            .thenAccept(
                parts ->
                    parts.stream()
                        .flatMap(part -> part.getEntries().stream())
                        .map(OFFlowStatsEntry::getMatch)
                        .filter(
                            match ->
                                match.isExact(MatchField.ETH_SRC)
                                    && match.isExact(MatchField.IPV4_DST))
                        .forEach(
                            match -> {
                              MacAddress versioned = match.get(MatchField.ETH_SRC);
                              Tunnel.Key key =
                                  new Tunnel.Key(
                                      match.get(MatchField.IPV4_DST), Tunnels.teid(versioned));
                              if (!backhaul.installer.knows(
                                  dpid, key, Tunnels.version(versioned))) {
                                network
                                    .switches()
                                    .send(
                                        new Command(
                                            dpid,
                                            TunnelRules.deleteVersion(
                                                key, Tunnels.version(versioned))));
                              }
                            }));
  }

  /** A switch that is gone gives no parts. */
  private <R extends OFStatsReply> CompletableFuture<List<R>> ask(
      long dpid, OFStatsRequest<R> request) {
    Connection connection = network.switches().connection(dpid);
    return connection == null
        ? CompletableFuture.completedFuture(List.of())
        : connection.requestParts(request).exceptionally(gone -> List.of());
  }
}
