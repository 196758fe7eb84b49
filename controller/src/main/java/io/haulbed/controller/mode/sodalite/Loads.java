package io.haulbed.controller.mode.sodalite;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.allocation.Utilization;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.Traffic;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the controller takes each radio's load to be: the reports, and what has changed since. */
final class Loads {
  private static final int FULL_FRAME_BITS = 1500 * 8;

  private final MeshView view;
  private final Telemetry telemetry;
  private final Collection<Tunnel> tunnels;
  private final double assumedRate;
  private Traffic typical;
  private @Nullable MeshModel model;
  private @Nullable Utilization state;

  Loads(MeshView view, Telemetry telemetry, Collection<Tunnel> tunnels, double assumedRate) {
    this.view = view;
    this.telemetry = telemetry;
    this.tunnels = tunnels;
    this.assumedRate = assumedRate;
    typical = inFullFrames(assumedRate);
  }

  Utilization state() {
    MeshModel present = view.search().model();
    if (state == null || !present.equals(model)) {
      model = present;
      state = new Utilization(present);
      tunnels.forEach(tunnel -> shift(tunnel.reported, tunnel.expected));
    }
    return requireNonNull(state);
  }

  /** Until it has been measured, a flow is taken to be like the others (section IV-A). */
  Traffic trafficOf(Tunnel tunnel) {
    return tunnel.rounds > 1 ? tunnel.expected.traffic() : typical;
  }

  void expect(Tunnel tunnel, Tunnel.Load load) {
    var unused = state();
    shift(tunnel.expected, load);
    tunnel.expected = load;
  }

  /** Takes in a round of reports. */
  void refresh() {
    view.refresh();
    if (telemetry.samplesSinceForgetting() == 0) {
      return;
    }
    List<Traffic> active = new ArrayList<>();
    for (Tunnel tunnel : tunnels) {
      if (tunnel.layout != null) {
        Traffic measured = measured(tunnel, tunnel.layout.ingress());
        tunnel.reported = new Tunnel.Load(tunnel.layout.main(), measured);
        // The first report may cover only a moment of the flow.
        if (++tunnel.rounds > 1) {
          tunnel.expected = tunnel.reported;
          if (measured.bitsPerSecond() > 0) {
            active.add(measured);
          }
        }
      }
    }
    typical =
        active.isEmpty()
            ? inFullFrames(assumedRate)
            : new Traffic(
                active.stream().mapToDouble(Traffic::bitsPerSecond).average().orElseThrow(),
                active.stream().mapToDouble(Traffic::packetsPerSecond).average().orElseThrow());
  }

  private Traffic measured(Tunnel tunnel, SwitchPort ingress) {
    return telemetry
        .of(ingress.dpid())
        .map(node -> node.flows().get(TunnelRules.entranceCookie(tunnel).getValue()))
        .map(load -> new Traffic(load.bitsPerSecond(), load.packetsPerSecond()))
        .orElse(Traffic.NONE);
  }

  /** Link by link, since a path may have lost some. */
  private void shift(Tunnel.Load from, Tunnel.Load to) {
    if (!from.equals(to)) {
      Utilization present = requireNonNull(state);
      from.path().forEach(link -> hop(link).ifPresent(hop -> present.remove(hop, from.traffic())));
      to.path().forEach(link -> hop(link).ifPresent(hop -> present.add(hop, to.traffic())));
    }
  }

  private Optional<MeshPath> hop(Link link) {
    return requireNonNull(model).path(link.source().dpid(), link.source().number());
  }

  private static Traffic inFullFrames(double bitsPerSecond) {
    return new Traffic(bitsPerSecond, bitsPerSecond / FULL_FRAME_BITS);
  }
}
