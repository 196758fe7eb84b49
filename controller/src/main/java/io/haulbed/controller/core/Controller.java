package io.haulbed.controller.core;

import io.haulbed.controller.discovery.Discovery;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.discovery.LinkListener;
import io.haulbed.controller.edge.Edge;
import io.haulbed.controller.edge.Flooder;
import io.haulbed.controller.edge.HostSearch;
import io.haulbed.controller.http.HttpServer;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.SwitchListener;
import io.haulbed.controller.switches.SwitchReception;
import io.haulbed.controller.switches.Switches;
import io.haulbed.controller.view.Hosts;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.DatagramResponder;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.reroute.LinkFrames;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.MacAddress;

/** Passes each event from the switches to discovery, the edge and the mode, in that order. */
public final class Controller implements SwitchListener, LinkListener {
  private final Switches switches;
  private final Journal journal;
  private final Discovery discovery;
  private final Edge edge;
  private final Mode mode;

  public Controller(
      Scheduler scheduler,
      Journal journal,
      DiscoveryTiming timing,
      Pipeline pipeline,
      Function<Network, Mode> modeFactory) {
    this.switches = new Switches(pipeline);
    Topology topology = new Topology();
    Hosts hosts = new Hosts();
    Flooder flooder = new Flooder(topology, switches, scheduler);
    HostSearch hostSearch = new HostSearch(flooder, scheduler);
    this.journal = journal;
    this.discovery = new Discovery(topology, switches, scheduler, timing, this);
    this.edge = new Edge(topology, hosts, switches, flooder, journal, this::hostChanged);
    this.mode =
        modeFactory.apply(
            new Network(topology, hosts, switches, edge, flooder, hostSearch, scheduler, journal));
  }

  /** Returns the listener to give the switches' connections to. */
  public ConnectionListener start() {
    return new SwitchReception(switches, journal, this);
  }

  /** What the mode does with UDP datagrams to the controller's address, if it takes any. */
  public Optional<DatagramResponder> datagramResponder() {
    return mode.datagramResponder();
  }

  /** Opens the sockets that the mode needs beside the bound OpenFlow address. */
  public void listenBeside(Endpoint endpoint, InetSocketAddress openFlow) throws IOException {
    Optional<DatagramResponder> responder = datagramResponder();
    if (responder.isPresent()) {
      endpoint.respond(openFlow, responder.get());
    }
    if (mode.api().isPresent()) {
      HttpServer.start(endpoint, openFlow, mode.api().get());
    }
    mode.listenBeside(endpoint, openFlow);
  }

  @Override
  public void switchUp(long dpid, List<SwitchPort> livePorts, List<OFFlowStatsEntry> rules) {
    discovery.switchUp(dpid, livePorts);
    mode.switchUp(dpid, rules);
  }

  @Override
  public void switchDown(long dpid) {
    discovery.switchDown(dpid);
  }

  @Override
  public void portChanged(SwitchPort port, boolean live) {
    if (live) {
      discovery.portUp(port);
    } else {
      discovery.portDown(port);
    }
  }

  @Override
  public void packetIn(Packet packet) {
    if (packet.frame().is(EthType.LLDP)) {
      discovery.heard(packet);
    } else if (packet.frame().is(LinkFrames.TYPE)
        && LinkFrames.isOwn(packet.frame().destination())) {
      if (LinkFrames.isAlarm(packet.frame().destination())) {
        discovery.reportedDead(packet.port());
      }
    } else if (edge.admit(packet)) {
      mode.packetIn(packet);
    }
  }

  @Override
  public void ruleExpired(long dpid, OFFlowRemoved rule) {
    mode.ruleExpired(dpid, rule);
  }

  @Override
  public void linkUp(Link link) {
    edge.markTrunk(link.source());
    edge.markTrunk(link.target());
    journal.linkUp(link);
    mode.linkUp(link);
  }

  @Override
  public void linksDown(List<Link> links, LinkFailure cause) {
    links.forEach(link -> journal.linkDown(link, cause));
    mode.linksDown(links, cause);
  }

  private void hostChanged(MacAddress mac) {
    mode.hostChanged(mac);
  }
}
