package io.haulbed.controller.mode.meshte;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.mesh.CpuPolicy;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.routing.FlowKey;
import io.haulbed.controller.routing.Router;
import io.haulbed.controller.telemetry.Collector;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.openflow.Endpoint;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Routes 5-tuples by {@link FirstPaths}, and lets the {@link Engineer} move them. */
final class MeshTeMode extends Router {
  private final Telemetry telemetry;

  static MeshTeMode create(Network network, MeshTeFlags flags, Telemetry telemetry) {
    MeshView view =
        new MeshView(network.topology(), telemetry, flags::search, network.scheduler()::nanos);
    CpuPolicy cpu = flags.newCpuPolicy();
    Decisions decisions = new Decisions(network.journal(), view);
    MeshTeMode mode =
        new MeshTeMode(
            network, new FirstPaths(network.topology(), flags, view, cpu, decisions), telemetry);
    Engineer engineer = new Engineer(telemetry, flags, view, cpu, decisions);
    telemetry.onRound(() -> engineer.round(mode.routes()));
    return mode;
  }

  private MeshTeMode(Network network, FirstPaths paths, Telemetry telemetry) {
    super(network, FlowKey.FIVE_TUPLE, paths, null);
    this.telemetry = telemetry;
  }

  @Override
  public void listenBeside(Endpoint endpoint, InetSocketAddress openFlow) throws IOException {
    if (telemetry instanceof Collector collector) {
      collector.start(endpoint, openFlow);
    }
  }
}
