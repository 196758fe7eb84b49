package io.haulbed.controller.mode.xhaul;

import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import io.haulbed.openflow.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.generate.WattsStrogatzGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * Prints the milliseconds that a cold JVM takes for 50 transport and 50 edge nodes, from the view
 * to every switch's encoded OpenFlow and every agent's mappings, and then its peak memory in kB.
 * The argument is the seed of the small-world graph.
 */
public final class PlanningBenchmark {
  private static final int NODES = 50;

  private PlanningBenchmark() {}

  public static void main(String[] args) throws IOException {
    Graph<Integer, DefaultEdge> graph =
        new SimpleGraph<>(
            SupplierUtil.createIntegerSupplier(1), SupplierUtil.DEFAULT_EDGE_SUPPLIER, false);
    new WattsStrogatzGraphGenerator<Integer, DefaultEdge>(NODES, 4, 0.1, Long.parseLong(args[0]))
        .generateGraph(graph);
    Topology topology = new Topology();
    List<Provisioning.Site> sites = new ArrayList<>();
    List<Provisioning.Entity> entities = new ArrayList<>();
    for (int node = 1; node <= 2 * NODES; node++) {
      topology.addSwitch(node);
      sites.add(new Provisioning.Site("s" + node, node, List.of("main"), node > NODES));
      if (node > NODES) {
        join(topology, node, node - NODES);
        entities.add(
            new Provisioning.Entity(
                "h" + node,
                1,
                MacAddress.of(node),
                List.of(new Provisioning.Place("s" + node, 1000))));
      }
    }
    graph
        .edgeSet()
        .forEach(edge -> join(topology, graph.getEdgeSource(edge), graph.getEdgeTarget(edge)));

    long start = System.nanoTime();
    Provisioning provisioning = new Provisioning(sites, List.of(), entities, List.of());
    Hierarchy hierarchy = new Hierarchy(provisioning);
    hierarchy.plan(topology);
    List<Tunnel> tunnels = hierarchy.design(provisioning).tunnels();
    Map<Long, TransportNode> nodes = new HashMap<>();
    List<OFMessage> messages = new ArrayList<>();
    tunnels.forEach(
        tunnel ->
            tunnel
                .roles()
                .forEach(
                    (dpid, role) ->
                        nodes
                            .computeIfAbsent(dpid, any -> new TransportNode(Set.of()))
                            .add(TransportRules.label(tunnel), role, messages)));
    long bytes = messages.stream().mapToLong(message -> Messages.encode(message).length).sum();
    long millis = (System.nanoTime() - start) / 1_000_000;

    if (tunnels.size() != NODES * (NODES - 1) || bytes == 0) {
      throw new IllegalStateException("the graph is not connected");
    }
    System.out.println(millis);
    Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .forEach(line -> System.out.println(line.replaceAll("\\D", "")));
  }

  private static void join(Topology topology, int a, int b) {
    topology.addLink(new Link(new SwitchPort(a, b), new SwitchPort(b, a)));
    topology.addLink(new Link(new SwitchPort(b, a), new SwitchPort(a, b)));
  }
}
