package io.haulbed.agent.simulation;

import io.haulbed.agent.hybrid.decision.ControlMode;
import io.haulbed.agent.hybrid.rules.RulesModifier;
import io.haulbed.agent.hybrid.rules.Wiring;
import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.hybrid.HybridNode;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.WeightedPseudograph;
import org.projectfloodlight.openflow.types.ArpOpcode;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IPv4AddressWithMask;
import org.projectfloodlight.openflow.types.MacAddress;
import org.slf4j.helpers.NOPLogger;

/**
 * The real controller and the real rules modifiers on nodes 1 to n, each with a host on port 1. The
 * IP engines follow the cheapest working links, as OSPF does once it has converged.
 */
public final class HybridNetwork {
  public static final IPv4AddressWithMask CONTROL_PREFIX = IPv4AddressWithMask.of("198.18.0.0/15");
  private static final int HOST_PORT = 1;
  private static final Duration LINK_DELAY = Duration.ofNanos(200_000);

  /** A link between two nodes, with its OSPF cost. */
  public record Cable(SwitchPort a, SwitchPort b, int cost) {}

  public final VirtualTime time = new VirtualTime();

  /** The hosts that answer no ARP probe. */
  public final Set<Integer> silentHosts = new HashSet<>();

  private final Random random;
  private final Function<Network, Mode> mode;
  private final List<HybridSwitch> switches = new ArrayList<>();
  private final List<RulesModifier> modifiers = new ArrayList<>();
  private final Map<SwitchPort, Cable> cables = new LinkedHashMap<>();
  private final Graph<Integer, Cable> working = new WeightedPseudograph<>(null, null);
  private final List<Journey> journeys = new ArrayList<>();
  private int linkChanges;
  private Controller controller;
  private ConnectionListener reception;

  public HybridNetwork(int size, long seed, Function<Network, Mode> mode) {
    this.random = new Random(seed);
    this.mode = mode;
    for (int number = 1; number <= size; number++) {
      int node = number;
      switches.add(new HybridSwitch(node, time, (port, frame) -> transmit(node, port, frame)));
      node(node).addPort();
      working.addVertex(node);
    }
  }

  /** Nodes 1 to n in a row, started. */
  public static HybridNetwork line(int size, Function<Network, Mode> mode) {
    HybridNetwork line = new HybridNetwork(size, 1, mode);
    for (int node = 1; node < size; node++) {
      line.link(node, node + 1, 1);
    }
    return line.start();
  }

  public Cable link(int a, int b, int cost) {
    Cable cable =
        new Cable(new SwitchPort(a, node(a).addPort()), new SwitchPort(b, node(b).addPort()), cost);
    cables.put(cable.a(), cable);
    cables.put(cable.b(), cable);
    setCarrier(cable, true);
    return cable;
  }

  public HybridNetwork start() {
    for (HybridSwitch node : switches) {
      List<Integer> trunks =
          cables.keySet().stream()
              .filter(port -> port.dpid() == node.dpid)
              .map(SwitchPort::number)
              .toList();
      RulesModifier modifier =
          new RulesModifier(
              "s" + node.dpid,
              new Wiring(trunks, List.of(HOST_PORT), CONTROL_PREFIX),
              true,
              (dpid, shown) -> {});
      modifiers.add(modifier);
      node.connectAgent(modifier);
    }
    pass(1);
    restartController();
    pass(100);
    return this;
  }

  /** Replaces the controller by one that knows nothing, and connects every switch to it. */
  public void restartController() {
    Journal journal = new Journal(Writer.nullWriter(), time::nanos, NOPLogger.NOP_LOGGER);
    DiscoveryTiming timing = new DiscoveryTiming(Duration.ofSeconds(5), Duration.ofSeconds(15));
    controller = new Controller(time, journal, timing, Pipeline.HYBRID, mode);
    reception = controller.start();
    IntStream.rangeClosed(1, size()).forEach(this::connect);
  }

  public Controller controller() {
    return controller;
  }

  public void connect(int node) {
    // Unequal latencies bring out rules that are installed in the wrong order.
    node(node).connectController(reception, Duration.ofNanos(100_000 + random.nextInt(2_000_000)));
  }

  public void setMode(int node, ControlMode next) {
    if (modeOf(node) != next) {
      modifiers.get(node - 1).change(next, () -> {});
    }
  }

  public ControlMode modeOf(int node) {
    return modifiers.get(node - 1).mode();
  }

  public void setCarrier(Cable cable, boolean up) {
    linkChanges++;
    working.removeEdge(cable);
    if (up) {
      working.addEdge((int) cable.a().dpid(), (int) cable.b().dpid(), cable);
      working.setEdgeWeight(cable, cable.cost());
    }
    for (SwitchPort end : List.of(cable.a(), cable.b())) {
      node((int) end.dpid()).setCarrier(end.number(), up);
    }
  }

  public int size() {
    return switches.size();
  }

  public HybridSwitch node(int number) {
    return switches.get(number - 1);
  }

  public void pass(int millis) {
    time.pass(Duration.ofMillis(millis));
  }

  /** Sends a packet from one host to another; its journey fills in as time passes. */
  public Journey send(int from, int to) {
    Journey journey = new Journey();
    journeys.add(journey);
    node(from)
        .receive(
            HOST_PORT,
            TestFrame.ip(
                HybridSwitch.ROUTER_MAC,
                macOf(from),
                ipOf(from),
                ipOf(to),
                TestFrame.UDP,
                journeys.size() - 1));
    return journey;
  }

  /** Sends a packet every millisecond for a while. */
  public List<Journey> stream(int from, int to, int millis) {
    List<Journey> sent = new ArrayList<>();
    for (int i = 0; i < millis; i++) {
      sent.add(send(from, to));
      pass(1);
    }
    return sent;
  }

  public List<Journey> journeys() {
    return journeys;
  }

  private void transmit(int node, int port, TestFrame frame) {
    if (!HybridNode.isPhysical(port)) {
      route(node, frame);
    } else if (port == HOST_PORT) {
      time.after(Duration.ZERO, () -> deliver(node, frame));
    } else {
      cross(new SwitchPort(node, port), frame);
    }
  }

  private void cross(SwitchPort from, TestFrame frame) {
    Cable cable = cables.get(from);
    if (frame.isIp()) {
      journeyOf(frame).left(from);
    }
    if (working.containsEdge(cable) && !(frame.isIp() && journeyOf(frame).looped)) {
      SwitchPort to = cable.a().equals(from) ? cable.b() : cable.a();
      time.after(LINK_DELAY, () -> node((int) to.dpid()).receive(to.number(), frame));
    }
  }

  /** Like the kernel, takes only untagged frames that are addressed to it. */
  private void route(int node, TestFrame frame) {
    if (!frame.isIp() || !isFor(HybridSwitch.ROUTER_MAC, frame)) {
      return;
    }
    journeyOf(frame).routedBy(node, linkChanges);
    int target = frame.destinationIp().getInt() & 0xff;
    GraphPath<Integer, Cable> path =
        working.containsVertex(target)
            ? DijkstraShortestPath.findPathBetween(working, node, target)
            : null;
    if (target == node) {
      node(node).receive(HybridNode.twinOf(HOST_PORT), frame.addressedTo(macOf(node)));
    } else if (path != null) {
      Cable next = path.getEdgeList().get(0);
      SwitchPort out = next.a().dpid() == node ? next.a() : next.b();
      node(node).receive(HybridNode.twinOf(out.number()), frame);
    }
  }

  private void deliver(int host, TestFrame frame) {
    if (frame.type().equals(EthType.LLDP) || !frame.destinationIp().equals(ipOf(host))) {
      return;
    }
    if (frame.isIp()) {
      journeyOf(frame).deliveries += isFor(macOf(host), frame) ? 1 : 0;
    } else if (!silentHosts.contains(host)) {
      node(host)
          .receive(
              HOST_PORT, TestFrame.arp(ArpOpcode.REPLY, frame.source(), macOf(host), ipOf(host)));
    }
  }

  private Journey journeyOf(TestFrame frame) {
    return journeys.get(frame.number());
  }

  private static boolean isFor(MacAddress mac, TestFrame frame) {
    return frame.tags().isEmpty() && frame.destination().equals(mac);
  }

  private static MacAddress macOf(int host) {
    return MacAddress.of(0x0200_0000_0000L + host);
  }

  private static IPv4Address ipOf(int host) {
    return IPv4Address.of(0x0a000000 + host);
  }
}
