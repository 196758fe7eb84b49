package io.haulbed.controller.mesh;

import io.haulbed.controller.meshview.MeshFlags;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.mode.meshte.MeshTeFlags;
import io.haulbed.controller.routing.Hop;
import io.haulbed.controller.telemetry.FlowLoad;
import io.haulbed.controller.telemetry.NodeState;
import io.haulbed.controller.telemetry.PortState;
import io.haulbed.controller.telemetry.RadioPort;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Prints the milliseconds that each of 20 decisions takes, from the nodes' states to the verdict,
 * each on another mesh of 100 dual-radio nodes with 500 flows between random pairs. Every second
 * one is the worst case: all links are congested, every flow is heavy enough to need a search, and
 * no move is acceptable. With {@code --cpu} it prints the thread's CPU time.
 *
 * <p>The flows are bootstrapped first, as in a controller. That is the JVM's only warm-up: no path
 * found then is kept for the decision.
 */
public final class DecisionBenchmark implements Telemetry {
  private static final int SIDE = 10;
  private static final int NODES = SIDE * SIDE;
  private static final int FLOWS = 500;
  private static final int HOST_PORT = 1000;
  private static final double RANGE = 1.7;
  private static final List<Integer> CHANNELS = List.of(11, 48);

  private final Topology topology = new Topology();
  private final List<NodeState> states = new ArrayList<>();
  private final List<List<Hop>> paths = new ArrayList<>();
  private final boolean worst;

  /** Nodes stand near the points of a grid. In half of the meshes all rates are equal, for ties. */
  private DecisionBenchmark(int seed) {
    worst = seed % 2 == 1;
    Random random = new Random(seed);
    double[][] places = new double[NODES][];
    for (int node = 0; node < NODES; node++) {
      int row = node / SIDE;
      places[node] =
          new double[] {node % SIDE + random.nextDouble(0.6), row + random.nextDouble(0.6)};
      Map<Integer, Double> occupancy = new HashMap<>();
      CHANNELS.forEach(
          channel ->
              occupancy.put(channel, random.nextDouble(worst ? 0.8 : 0.05, worst ? 0.9 : 0.4)));
      states.add(
          new NodeState(
              node, 0, OptionalDouble.of(0.2), occupancy, new HashMap<>(), new HashMap<>()));
      topology.addSwitch(node);
    }
    for (int a = 0; a < NODES; a++) {
      for (int b = 0; b < a; b++) {
        double distance = Math.hypot(places[a][0] - places[b][0], places[a][1] - places[b][1]);
        for (int channel : distance < RANGE ? CHANNELS : List.<Integer>of()) {
          double steps = Math.min(10, Math.ceil(8 / (distance * distance) + random.nextDouble(2)));
          double rate = seed % 4 < 2 ? 65e6 : 6.5e6 * steps;
          SwitchPort here = newPort(a, channel, rate);
          SwitchPort there = newPort(b, channel, rate);
          topology.addLink(new Link(here, there));
          topology.addLink(new Link(there, here));
        }
      }
    }
    MeshView view =
        new MeshView(topology, this, new MeshTeFlags(new MeshFlags())::search, System::nanoTime);
    for (long flow = 0; flow < FLOWS; flow++) {
      int from = random.nextInt(NODES);
      int to = (from + random.nextInt(1, NODES)) % NODES;
      MeshPath path = view.search().byWcett(from, Set.of((long) to), Set.of(), 1).get(0);
      paths.add(view.hops(path, new SwitchPort(from, HOST_PORT), new SwitchPort(to, HOST_PORT)));
      double bits = worst ? random.nextDouble(1.5e6, 3e6) : random.nextDouble(1e4, 1e6);
      states.get(from).flows().put(flow, new FlowLoad(bits, bits / 12_000));
    }
  }

  public static void main(String[] args) {
    LongSupplier clock =
        List.of(args).contains("--cpu")
            ? ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime
            : System::nanoTime;
    for (int seed = 0; seed < 20; seed++) {
      DecisionBenchmark mesh = new DecisionBenchmark(seed);
      long start = clock.getAsLong();
      mesh.decide();
      System.out.printf(Locale.ROOT, "%.1f%n", (double) (clock.getAsLong() - start) / 1e6);
    }
  }

  private void decide() {
    MeshView view =
        new MeshView(topology, this, new MeshTeFlags(new MeshFlags())::search, System::nanoTime);
    List<MeshFlow<Long>> flows = new ArrayList<>();
    for (List<Hop> path : paths) {
      long cookie = flows.size();
      flows.add(view.flow(cookie, path, hop -> cookie).orElseThrow());
    }
    CpuPolicy cpu = new CpuPolicy(0.8, 0.1, 20);
    states.forEach(state -> cpu.observe(state.dpid(), state.cpu().orElseThrow()));
    boolean moves =
        cpu.decide(view.search(), flows).move().isPresent()
            || new LoadPolicy(0.15, 0.03, worst, 20)
                .decide(view.search(), flows, cpu.hogged())
                .move()
                .isPresent();
    if (worst && moves) {
      throw new IllegalStateException("the worst case found a move, so not every flow was tried");
    }
  }

  private SwitchPort newPort(int node, int channel, double rate) {
    Map<Integer, PortState> ports = states.get(node).ports();
    ports.put(
        ports.size() + 1,
        new PortState(Optional.of(new RadioPort(channel, -60, rate, rate)), 0, 0));
    return new SwitchPort(node, ports.size());
  }

  @Override
  public Optional<NodeState> of(long dpid) {
    return Optional.of(states.get((int) dpid));
  }

  @Override
  public void onRound(Runnable task) {}

  @Override
  public void forgetLoads() {}

  @Override
  public int samplesSinceForgetting() {
    return Integer.MAX_VALUE;
  }
}
