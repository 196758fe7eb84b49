package io.haulbed.controller.mode.meshte;

import com.google.common.collect.EvictingQueue;
import io.haulbed.controller.meshview.MeshFlags;
import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.simulation.Wire;
import io.haulbed.controller.telemetry.FlowLoad;
import io.haulbed.controller.telemetry.NodeState;
import io.haulbed.controller.telemetry.PortState;
import io.haulbed.controller.telemetry.RadioPort;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import picocli.CommandLine;

/**
 * Mode mesh-te on fake switches whose radios all hear each other. Once a second it reports the
 * airtime of the packets that were really carried, and the rules' counters.
 */
final class SimulatedMesh implements Telemetry {
  private static final int WINDOW = 4;
  private static final double PHY_RATE = 65e6;
  private static final int FRAME_BITS = 1514 * 8;

  private record Sample(Map<Integer, Double> occupancy, List<Map<Long, Integer>> counts) {}

  final Simulation network;
  final Map<Integer, Double> outsiders = new HashMap<>();
  final Map<Long, Double> cpu = new HashMap<>();
  final Set<Long> silent = new HashSet<>();

  /** Ports that are reported with no neighbour, as a wire's are. */
  final Set<SwitchPort> plainPorts = new HashSet<>();

  final List<Integer> sent = new ArrayList<>();

  private final int size;
  private final Map<Wire, Integer> channels = new HashMap<>();
  private final Map<Integer, Double> airtime = new HashMap<>();
  private final Queue<Sample> window = EvictingQueue.create(WINDOW);
  private List<Sample> averaged = List.of();
  private Runnable round = () -> {};
  private boolean spoilt;

  SimulatedMesh(int size, long seed) {
    this.size = size;
    network = new Simulation(size, seed);
  }

  /** The paper's Fig. 5a, where its s0 is switch 5. */
  static SimulatedMesh banner() {
    SimulatedMesh mesh = new SimulatedMesh(5, 1).radio(5, 1, 48).radio(1, 2, 48).radio(2, 4, 48);
    mesh.outsiders.put(11, 0.1);
    return mesh.radio(1, 3, 11).radio(3, 4, 11);
  }

  SimulatedMesh radio(int a, int b, int channel) {
    return radio(network.link(a, b), channel);
  }

  SimulatedMesh radio(Wire link, int channel) {
    for (Wire wire : List.of(link, link.reverse)) {
      channels.put(wire, channel);
      wire.tap =
          frame -> airtime.merge(channel, (frame.length * 8 + 192) / PHY_RATE + 80e-6, Double::sum);
    }
    return this;
  }

  SimulatedMesh start(String... arguments) {
    MeshTeFlags flags = CommandLine.populateCommand(new MeshTeFlags(new MeshFlags()), arguments);
    flags.mesh.averageSamples = WINDOW;
    network.use(view -> MeshTeMode.create(view, flags, this)).start();
    sample();
    return this;
  }

  /** Sends full frames for a time, starting now. */
  void udp(int from, int to, int sourcePort, double megabits, int seconds) {
    Duration gap = Duration.ofNanos(Math.round(FRAME_BITS * 1e3 / megabits));
    for (long i = 0; i < Duration.ofSeconds(seconds).dividedBy(gap); i++) {
      int number = sent.size();
      sent.add(number);
      network.time.after(
          gap.multipliedBy(i),
          () -> network.host(from).sendUdp(network.host(to), sourcePort, number));
    }
  }

  /** The journal's decisions with that text, with single quotes for double ones. */
  List<String> decisions(String text) {
    return network.journal("decision").stream()
        .map(line -> line.replace('"', '\''))
        .filter(line -> line.contains(text))
        .toList();
  }

  @Override
  public Optional<NodeState> of(long dpid) {
    if (silent.contains(dpid)) {
      return Optional.empty();
    }
    Map<Integer, PortState> ports = new HashMap<>();
    channels.forEach(
        (wire, channel) -> {
          if (wire.from.dpid() == dpid) {
            RadioPort radio = new RadioPort(channel, -50, PHY_RATE, PHY_RATE);
            ports.put(wire.from.number(), new PortState(Optional.of(radio), 0, 0));
          }
        });
    plainPorts.stream()
        .filter(port -> port.dpid() == dpid)
        .forEach(port -> ports.put(port.number(), new PortState(Optional.empty(), 0, 0)));
    Map<Integer, Double> occupancy = new HashMap<>();
    Map<Long, Double> rates = new HashMap<>();
    double weight = 1.0 / averaged.size();
    for (Sample sample : averaged) {
      sample
          .occupancy()
          .forEach((channel, busy) -> occupancy.merge(channel, busy * weight, Double::sum));
      sample
          .counts()
          .get((int) dpid - 1)
          .forEach((cookie, count) -> rates.merge(cookie, count * weight, Double::sum));
    }
    Map<Long, FlowLoad> flows = new HashMap<>();
    rates.forEach((cookie, rate) -> flows.put(cookie, new FlowLoad(rate * FRAME_BITS, rate)));
    OptionalDouble busy = OptionalDouble.of(cpu.getOrDefault(dpid, 0.1));
    return Optional.of(new NodeState(dpid, network.time.nanos(), busy, occupancy, ports, flows));
  }

  @Override
  public void onRound(Runnable task) {
    round = task;
  }

  @Override
  public void forgetLoads() {
    window.clear();
    spoilt = true;
  }

  @Override
  public int samplesSinceForgetting() {
    return window.size();
  }

  private void sample() {
    network.time.after(Duration.ofSeconds(1), this::sample);
    outsiders.forEach((channel, busy) -> airtime.merge(channel, busy, Double::sum));
    Sample sample =
        new Sample(
            Map.copyOf(airtime),
            IntStream.rangeClosed(1, size)
                .mapToObj(dpid -> network.node(dpid).takeCounts())
                .toList());
    airtime.clear();
    if (!spoilt) {
      window.add(sample);
      averaged = List.copyOf(window);
    }
    spoilt = false;
    if (silent.size() < size) {
      round.run();
    }
  }
}
