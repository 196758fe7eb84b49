package io.haulbed.controller.mode.xhaul;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.slices.Crossing;
import io.haulbed.controller.switches.Switches;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.slices.Backbone;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.types.OFGroup;

/**
 * Brings the switches' tunnels and crossings in line with a plan: first it adds, and later it
 * removes.
 */
final class TunnelInstaller {
  private final Switches switches;
  private final Set<Long> interAreaNodes;
  private final Runnable onReady;
  private final Map<Long, TransportNode> nodes = new HashMap<>();
  private final Map<Long, Set<Integer>> trunks = new HashMap<>();
  private List<Tunnel> tunnels = List.of();
  private Map<Long, Crossing> crossings = Map.of();

  TunnelInstaller(Switches switches, Set<Long> interAreaNodes, Runnable onReady) {
    this.switches = switches;
    this.interAreaNodes = interAreaNodes;
    this.onReady = onReady;
  }

  /** Starts afresh with a switch, leaving what it holds in place for now. */
  void adopt(long dpid) {
    nodes.remove(dpid);
    Connection connection = switches.connection(dpid);
    if (connection == null) {
      return;
    }
    connection
        .requestParts(FACTORY.buildGroupStatsRequest().setGroup(OFGroup.ALL).build())
        .thenAccept(
            parts -> {
              nodes.put(
                  dpid,
                  new TransportNode(
                      parts.stream()
                          .flatMap(part -> part.getEntries().stream())
                          .map(entry -> entry.getGroup().getGroupNumber())
                          .collect(Collectors.toSet())));
              onReady.run();
            })
        .exceptionally(
            failure -> {
              connection.close("it did not list its groups: " + failure.getMessage());
              return null;
            });
  }

  boolean hasAdopted(long dpid) {
    return nodes.containsKey(dpid);
  }

  void markTrunk(SwitchPort port) {
    trunks.computeIfAbsent(port.dpid(), any -> new TreeSet<>()).add(port.number());
  }

  /**
   * Inter-area nodes turn to new tunnels only once those are whole. The result says whether all
   * went well.
   */
  CompletableFuture<Boolean> add(List<Tunnel> wanted, Map<Long, Crossing> wantedCrossings) {
    tunnels = wanted;
    crossings = wantedCrossings;
    Map<Long, List<Tunnel>> byNode = tunnelsByNode();
    return onEach(
            (dpid, node) -> {
              List<OFMessage> messages = new ArrayList<>(node.add(trunkRules(dpid)));
              byNode
                  .getOrDefault(dpid, List.of())
                  .forEach(
                      tunnel ->
                          node.add(
                              TransportRules.label(tunnel), tunnel.roles().get(dpid), messages));
              return messages;
            })
        .thenCompose(
            whole ->
                whole
                    ? onEach((dpid, node) -> node.add(crossingRules(dpid)))
                    : CompletableFuture.completedFuture(false));
  }

  /** Removes what the last {@link #add} did not ask for. */
  void removeTheRest() {
    Set<Backbone.Label> labels =
        tunnels.stream().map(TransportRules::label).collect(Collectors.toSet());
    var unused =
        onEach(
            (dpid, node) ->
                node.retain(
                    labels,
                    Stream.concat(trunkRules(dpid).stream(), crossingRules(dpid).stream())
                        .toList()));
  }

  private Map<Long, List<Tunnel>> tunnelsByNode() {
    Map<Long, List<Tunnel>> byNode = new HashMap<>();
    for (Tunnel tunnel : tunnels) {
      Stream.concat(
              tunnel.roles().keySet().stream(),
              Stream.of(tunnel.destination()).filter(interAreaNodes::contains))
          .forEach(dpid -> byNode.computeIfAbsent(dpid, any -> new ArrayList<>()).add(tunnel));
    }
    return byNode;
  }

  private List<OFFlowAdd> trunkRules(long dpid) {
    return trunks.getOrDefault(dpid, Set.of()).stream().map(TransportRules::fromTrunk).toList();
  }

  private List<OFFlowAdd> crossingRules(long dpid) {
    Crossing crossing = crossings.get(dpid);
    return crossing == null ? List.of() : TransportRules.crossing(crossing);
  }

  private CompletableFuture<Boolean> onEach(
      BiFunction<Long, TransportNode, List<OFMessage>> change) {
    CompletableFuture<Boolean> all = CompletableFuture.completedFuture(true);
    for (Map.Entry<Long, TransportNode> each : Map.copyOf(nodes).entrySet()) {
      long dpid = each.getKey();
      Connection connection = switches.connection(dpid);
      if (connection == null) {
        continue;
      }
      List<OFMessage> messages = change.apply(dpid, each.getValue());
      if (!messages.isEmpty()) {
        all =
            all.thenCombine(
                connection
                    .apply(messages)
                    .handle(
                        (done, failure) -> {
                          if (failure != null) {
                            adopt(dpid);
                          }
                          return failure == null;
                        }),
                Boolean::logicalAnd);
      }
    }
    return all;
  }
}
