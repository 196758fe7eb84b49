package io.haulbed.controller.mode.xhaul;

import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.slices.AgentChannel;
import io.haulbed.openflow.telemetry.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.types.MacAddress;

/** Installs everything ahead of time, and plans again whenever a link or a switch comes or goes. */
final class XhaulMode implements Mode {
  final Rollout rollout;
  private final Api api;

  XhaulMode(Network network, Provisioning provisioning, ProvisioningFile file) {
    rollout = new Rollout(network, provisioning);
    api = new SliceApi(rollout, file, network.scheduler());
  }

  @Override
  public void switchUp(long dpid, List<OFFlowStatsEntry> rules) {
    rollout.changed();
    rollout.installer.adopt(dpid);
  }

  @Override
  public void linkUp(Link link) {
    rollout.installer.markTrunk(link.target());
    rollout.changed();
  }

  @Override
  public void linksDown(List<Link> links, LinkFailure cause) {
    rollout.changed();
  }

  @Override
  public void hostChanged(MacAddress mac) {
    // Entities are provisioned, never learned.
  }

  @Override
  public void packetIn(Packet packet) {
    // The switches send up nothing but discovery's probes.
  }

  @Override
  public void listenBeside(Endpoint endpoint, InetSocketAddress openFlow) throws IOException {
    endpoint.serve(
        Peer.addressBeside(openFlow), channel -> AgentChannel.attach(channel, rollout.agents));
  }

  @Override
  public Optional<Api> api() {
    return Optional.of(api);
  }
}
