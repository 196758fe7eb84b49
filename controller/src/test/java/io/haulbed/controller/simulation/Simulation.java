package io.haulbed.controller.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.sdn.SdnMode;
import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.projectfloodlight.openflow.types.EthType;
import org.slf4j.helpers.NOPLogger;

/** The real controller on a simulated network of switches 1 to n, each with a host on port 1. */
public final class Simulation {
  public static final DiscoveryTiming TIMING =
      new DiscoveryTiming(Duration.ofSeconds(1), Duration.ofSeconds(3));

  public final VirtualTime time = new VirtualTime();
  private final Random random;
  private final List<FakeSwitch> switches = new ArrayList<>();
  private final List<FakeHost> hosts = new ArrayList<>();
  private final Map<SwitchPort, Wire> wires = new LinkedHashMap<>();
  private Function<Network, Mode> mode = SdnMode::new;
  private StringWriter journal;
  private ConnectionListener controller;
  private int nextPacket;

  public Simulation(int size, long seed) {
    random = new Random(seed);
    for (int dpid = 1; dpid <= size; dpid++) {
      // Unequal control latencies bring out rules that are installed in the wrong order.
      FakeSwitch node =
          new FakeSwitch(dpid, this, Duration.ofNanos(100_000 + random.nextInt(2_000_000)));
      SwitchPort port = node.addPort();
      switches.add(node);
      hosts.add(new FakeHost(port, frame -> node.receive(port.number(), frame)));
    }
    restartController();
  }

  public static Simulation ring(int size) {
    Simulation ring = new Simulation(size, 1);
    for (int dpid = 1; dpid <= size; dpid++) {
      ring.link(dpid, dpid % size + 1);
    }
    return ring;
  }

  /** Joins two different switches, which may already have a link. */
  public Wire randomLink(Random choice) {
    int size = switches.size();
    int from = choice.nextInt(size);
    return link(from + 1, (from + 1 + choice.nextInt(size - 1)) % size + 1);
  }

  /** Breaks or mends a link, or restarts a switch, its connection or the controller. */
  public void disturb(Random choice) {
    Wire wire = wires().get(choice.nextInt(wires.size()));
    switch (choice.nextInt(7)) {
      case 0, 1 -> setCarrier(wire, false);
      case 2 -> setCarrier(wire, true);
      case 3 -> wire.loss = 1 - wire.loss;
      case 4 -> switches.get(choice.nextInt(switches.size())).restart();
      case 5 -> {
        FakeSwitch node = switches.get(choice.nextInt(switches.size()));
        node.disconnect();
        node.connect();
      }
      default -> {
        restartController();
        start();
      }
    }
  }

  public Wire link(int a, int b) {
    Wire forward = new Wire(node(a).addPort(), node(b).addPort());
    forward.reverse = new Wire(forward.to, forward.from);
    forward.reverse.reverse = forward;
    wires.put(forward.from, forward);
    wires.put(forward.to, forward.reverse);
    return forward;
  }

  /** Connects every switch and leaves discovery time to finish. */
  public Simulation start() {
    switches.forEach(FakeSwitch::connect);
    pass(20);
    return this;
  }

  /**
   * Replaces the controller by a new one, with an empty journal, that no switch has reached yet.
   */
  public void restartController() {
    switches.forEach(FakeSwitch::disconnect);
    journal = new StringWriter();
    controller =
        new Controller(
                time,
                new Journal(journal, time::nanos, NOPLogger.NOP_LOGGER),
                TIMING,
                Pipeline.PLAIN,
                mode)
            .start();
  }

  /** Restarts the controller in another mode. */
  public Simulation use(Function<Network, Mode> newMode) {
    mode = newMode;
    restartController();
    return this;
  }

  public int ruleCount() {
    return switches.stream().mapToInt(FakeSwitch::ruleCount).sum();
  }

  public void pass(int millis) {
    time.pass(Duration.ofMillis(millis));
  }

  public FakeSwitch node(int dpid) {
    return switches.get(dpid - 1);
  }

  public FakeHost host(int dpid) {
    return hosts.get(dpid - 1);
  }

  public List<Wire> wires() {
    return List.copyOf(wires.values());
  }

  public Wire wire(int from, int to) {
    return wires.values().stream()
        .filter(wire -> wire.from.dpid() == from && wire.to.dpid() == to)
        .findFirst()
        .orElseThrow();
  }

  public void setCarrier(Wire link, boolean up) {
    for (Wire wire : List.of(link, link.reverse)) {
      wire.carrier = up;
      node((int) wire.from.dpid()).setCarrier(wire.from.number(), up);
    }
  }

  /**
   * Sends one packet, which must arrive at most once; returns the links it crossed, or -1 if lost.
   */
  public int hops(int from, int to) {
    wires.values().forEach(wire -> wire.ipPacketsCarried = 0);
    int number = --nextPacket;
    host(from).send(host(to), number);
    pass(60);
    int copies = Collections.frequency(host(to).received, number);
    host(to).received.remove(Integer.valueOf(number));
    assertThat(copies).as("copies from %d to %d", from, to).isLessThan(2);
    return copies == 0 ? -1 : wires.values().stream().mapToInt(wire -> wire.ipPacketsCarried).sum();
  }

  /** The fewest working links between two switches, or -1, worked out apart from the controller. */
  public int distance(int from, int to) {
    Set<Long> reached = Set.of((long) from);
    for (int distance = 0; distance < switches.size(); distance++) {
      if (reached.contains((long) to)) {
        return distance;
      }
      Set<Long> next = new HashSet<>();
      for (Wire wire : wires.values()) {
        if (wire.works() && reached.contains(wire.from.dpid())) {
          next.add(wire.to.dpid());
        }
      }
      reached = next;
    }
    return -1;
  }

  /** Schedules evenly spaced packets, and returns their numbers. */
  public List<Integer> stream(int from, int to, int count, Duration gap) {
    List<Integer> numbers = IntStream.range(0, count).boxed().toList();
    numbers.forEach(
        number -> time.after(gap.multipliedBy(number), () -> host(from).send(host(to), number)));
    return numbers;
  }

  /** The journal's lines of one type. */
  public List<String> journal(String type) {
    return journal
        .toString()
        .lines()
        .filter(line -> line.contains("\"type\":\"" + type + "\""))
        .toList();
  }

  public ConnectionListener controller() {
    return controller;
  }

  static boolean hasType(byte[] bytes, EthType type) {
    Frame frame = Frame.read(bytes);
    return frame != null && frame.is(type);
  }

  void transmit(SwitchPort port, byte[] frame) {
    Wire wire = wires.get(port);
    if (wire == null) {
      time.after(Duration.ZERO, () -> host((int) port.dpid()).receive(frame));
    } else if (wire.carrier && random.nextDouble() >= wire.loss) {
      wire.ipPacketsCarried += hasType(frame, EthType.IPv4) ? 1 : 0;
      wire.tap.accept(frame);
      time.after(wire.delay, () -> node((int) wire.to.dpid()).receive(wire.to.number(), frame));
    }
  }
}
