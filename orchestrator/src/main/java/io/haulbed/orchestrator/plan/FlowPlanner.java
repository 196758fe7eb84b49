package io.haulbed.orchestrator.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.scenario.Flow;
import io.haulbed.orchestrator.scenario.FlowType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sizes each flow's packets to fit every link, and bounds how long they can be on their way. */
final class FlowPlanner {
  private static final Duration BASE_DRAIN = Duration.ofMillis(100);

  /** How much longer than the shortest path a detour round broken links is taken to be. */
  private static final int DETOUR_HOPS = 4;

  private static final int PING_SIZE = 56;

  /** A datagram is as large as a TCP segment with timestamps, which is also iperf3's choice. */
  private static final int UDP_SIZE = 1448;

  private static final int UDP_HEADROOM = 52;
  private static final int TCP_HEADERS = 40;
  private static final int MIN_TCP_SEGMENT = 88;

  private final Map<String, PlannedHost> hosts = new HashMap<>();
  private final LinkGraph graph;
  private final LinkExtremes extremes;
  private final Offload offload;

  FlowPlanner(List<PlannedNode> nodes, LinkGraph graph, LinkExtremes extremes, Offload offload) {
    this.offload = offload;
    this.graph = graph;
    this.extremes = extremes;
    for (PlannedNode node : nodes) {
      if (node instanceof PlannedHost host) {
        hosts.put(host.name(), host);
      }
    }
  }

  List<PlannedFlow> plan(List<Flow> flows, TunnelPlanner tunnels) {
    List<PlannedFlow> planned = new ArrayList<>();
    for (Flow flow : flows) {
      PlannedTunnel tunnel = tunnels.tunnel(flow, planned.size());
      int mtu = tunnel == null ? extremes.smallestMtu() : tunnel.mtu();
      planned.add(
          new PlannedFlow(
              planned.size(),
              flow.name(),
              flow.type(),
              requireNonNull(hosts.get(flow.from())),
              requireNonNull(hosts.get(flow.to())),
              flow.start(),
              flow.length(),
              flow.rate(),
              flow.peak(),
              flow.interval(),
              requireNonNullElse(flow.size(), defaultSize(flow.type(), mtu)),
              flow.congestion(),
              BASE_DRAIN.plus(
                  extremes.worstLatency(graph.hops(flow.from(), flow.to()) + DETOUR_HOPS)),
              tunnel));
    }
    return List.copyOf(planned);
  }

  private int defaultSize(FlowType type, int mtu) {
    return switch (type) {
      case PING -> PING_SIZE;
      case UDP -> Math.min(UDP_SIZE, mtu - UDP_HEADROOM);
      case TCP ->
          offload.isOn() ? Offload.SEGMENT_SIZE : Math.max(MIN_TCP_SEGMENT, mtu - TCP_HEADERS);
    };
  }
}
