package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.mode.sdn.SdnMode;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.switches.Command;
import io.haulbed.controller.telemetry.Collector;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.reroute.Tunnels;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.types.MacAddress;

/** Gives announced GTP-U tunnels their paths. All other traffic is routed as in {@code sdn}. */
final class SodaliteMode implements Mode {
  private final Network network;
  private final Telemetry telemetry;
  private final Mode plain;
  private final Locator locator;
  private final Repairs repairs;
  private final Inventory inventory;
  private final Api api;

  SodaliteMode(Network network, SodaliteFlags flags, Telemetry telemetry) {
    this.network = network;
    this.telemetry = telemetry;
    Backhaul backhaul = new Backhaul(network, telemetry, flags);
    plain = new SdnMode(network);
    locator = new Locator(network);
    repairs = new Repairs(backhaul, locator, flags);
    Sessions sessions = new Sessions(backhaul, locator, repairs::reviewSoon);
    inventory = new Inventory(backhaul, sessions);
    api = new SessionApi(sessions, inventory);
    Congestion congestion =
        new Congestion(backhaul, repairs, flags.loadThreshold(), flags.mesh.averageSamples);
    telemetry.onRound(
        () -> {
          backhaul.loads.refresh();
          if (!flags.policy().isBaseline()) {
            congestion.relieve();
          }
        });
    telemetry.onRound(inventory::count);
  }

  @Override
  public void switchUp(long dpid, List<OFFlowStatsEntry> rules) {
    TunnelRules.standing().forEach(rule -> network.switches().send(new Command(dpid, rule)));
    plain.switchUp(
        dpid,
        rules.stream().filter(rule -> rule.getPriority() < TunnelRules.LOWEST_PRIORITY).toList());
    inventory.switchUp(dpid, rules);
    repairs.switchUp(dpid);
  }

  @Override
  public void hostChanged(MacAddress mac) {
    plain.hostChanged(mac);
    locator.hostFound();
    repairs.reviewSoon();
  }

  /** A tunnel's packet comes up only as the copy that is meant for the node's agent. */
  @Override
  public void packetIn(Packet packet) {
    if (!Tunnels.isVersioned(packet.frame().source())
        || network.hosts().withMac(packet.frame().source()) != null) {
      plain.packetIn(packet);
    }
  }

  @Override
  public void ruleExpired(long dpid, OFFlowRemoved rule) {
    plain.ruleExpired(dpid, rule);
  }

  @Override
  public void linkUp(Link link) {
    plain.linkUp(link);
    repairs.reviewSoon();
  }

  @Override
  public void linksDown(List<Link> links, LinkFailure cause) {
    plain.linksDown(links, cause);
    repairs.linksDown(links, cause);
  }

  @Override
  public void listenBeside(Endpoint endpoint, InetSocketAddress openFlow) throws IOException {
    if (telemetry instanceof Collector collector) {
      collector.start(endpoint, openFlow);
    }
  }

  @Override
  public Optional<Api> api() {
    return Optional.of(api);
  }
}
