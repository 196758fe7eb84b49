package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.allocation.PathPair;
import io.haulbed.controller.allocation.Utilization;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.Radio;
import io.haulbed.controller.mesh.Traffic;
import io.haulbed.controller.mesh.Verdict;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Reallocates a flow when a link is above u_THR (section IV-A). Against ping-pong, it acts only on
 * averages that are full of samples from after the last move, and moves one flow at a time.
 */
final class Congestion {
  /** A radio that hovers at the threshold is not journalled time and again. */
  private static final double RELIEVED_SHARE = 0.9;

  private final Backhaul backhaul;
  private final Repairs repairs;
  private final double threshold;
  private final int window;
  private final Set<Integer> stuckChannels = new HashSet<>();

  Congestion(Backhaul backhaul, Repairs repairs, double threshold, int window) {
    this.backhaul = backhaul;
    this.repairs = repairs;
    this.threshold = threshold;
    this.window = window;
  }

  void relieve() {
    if (backhaul.telemetry.samplesSinceForgetting() < window) {
      return;
    }
    // What is only assumed of new flows is no congestion.
    Utilization reported = new Utilization(backhaul.model());
    stuckChannels.retainAll(
        reported.above(threshold * RELIEVED_SHARE).stream()
            .map(busy -> busy.getKey().channel())
            .toList());
    List<Map.Entry<Radio, Double>> congested = reported.above(threshold);
    for (Map.Entry<Radio, Double> busy : congested) {
      for (Tunnel tunnel : heaviestFirst()) {
        if (tunnel.layout != null && tryToMove(tunnel, tunnel.layout, busy, reported)) {
          return;
        }
      }
    }
    for (Map.Entry<Radio, Double> busy : congested) {
      if (stuckChannels.add(busy.getKey().channel())) {
        backhaul
            .network
            .journal()
            .decision(
                "load", false, describe(busy) + ", and no flow's move would end that", json -> {});
      }
    }
  }

  private List<Tunnel> heaviestFirst() {
    return backhaul.tunnels.values().stream()
        .filter(
            tunnel ->
                !tunnel.replaced && !tunnel.broken && tunnel.reported.traffic().bitsPerSecond() > 0)
        .sorted(Comparator.comparingDouble(tunnel -> -tunnel.reported.traffic().bitsPerSecond()))
        .toList();
  }

  private boolean tryToMove(
      Tunnel tunnel, Layout old, Map.Entry<Radio, Double> busy, Utilization state) {
    MeshPath path = backhaul.inModel(old.ingress(), old.main()).orElse(null);
    if (path == null
        || path.links().stream()
            .noneMatch(
                link ->
                    link.air() != null
                        && busy.getKey().equals(new Radio(link.origin(), link.air().channel())))) {
      return false;
    }
    Traffic traffic = tunnel.reported.traffic();
    Utilization rest = state.without(path, traffic, threshold);
    PathPair best =
        backhaul.allocator().allocate(path.source(), path.target(), traffic, rest).orElseThrow();
    double peak = rest.peakWith(best.main(), traffic);
    if (peak >= threshold) {
      return false;
    }
    backhaul.telemetry.forgetLoads();
    repairs.install(
        tunnel,
        backhaul.layout(old.ingress(), best, old.egress()),
        "load",
        describe(busy)
            + String.format(Locale.ROOT, "; the new path lowers the peak to %.0f%%", 100 * peak));
    return true;
  }

  private String describe(Map.Entry<Radio, Double> busy) {
    return String.format(
        Locale.ROOT,
        "channel %d at %s is %.0f%% busy, above %.0f%%",
        busy.getKey().channel(),
        Verdict.name(busy.getKey().node()),
        100 * busy.getValue(),
        100 * threshold);
  }
}
