package io.haulbed.orchestrator.study;

import io.haulbed.controller.tunnels.Arc;
import io.haulbed.controller.tunnels.AreaGraph;
import io.haulbed.controller.tunnels.AreaPlanner;
import io.haulbed.controller.tunnels.Capacity;
import io.haulbed.controller.tunnels.Journey;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.plan.TransportArcs;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.RandomStreams;
import io.haulbed.orchestrator.scenario.Ratio;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.graph.Pseudograph;

/**
 * The flow entries that 5G-XHaul's failover takes in the fullest transport node (section IV-C). The
 * plan's switches are the transport nodes, and each edge node hangs off another of them.
 */
final class TunnelEntriesStudy implements Study {
  private static final Output ENTRIES = new Output("entries", Figure.Unit.COUNT, Better.LOWER);
  private static final Output MEAN = new Output("entries-mean", Figure.Unit.COUNT, Better.LOWER);
  private static final Output UNPROTECTED =
      new Output("entries-unprotected", Figure.Unit.COUNT, Better.LOWER);
  private static final Output BOUND = new Output("entries-bound", Figure.Unit.COUNT, Better.LOWER);

  private static final Output RECOVERED = new Output("recovered", Figure.Unit.RATIO, Better.HIGHER);

  @Override
  public String name() {
    return "tunnel-entries";
  }

  @Override
  public List<Output> outputs() {
    return List.of(ENTRIES, MEAN, UNPROTECTED, BOUND, RECOVERED);
  }

  @Override
  public Function<Plan, Map<Output, Double>> configure(StudySettings settings) {
    Ratio share = settings.ratio("edge-nodes", Ratio.ALL);
    return plan -> count(plan, (int) Math.round(share.value() * plan.switches().size()));
  }

  private static Map<Output, Double> count(Plan plan, int edgeCount) {
    long bound = Capacity.tunnelsBetween(edgeCount);
    if (bound > Capacity.TUNNELS) {
      throw new InvalidInputException(
          edgeCount
              + " edge nodes need "
              + bound
              + " tunnels, and the B-VID can number "
              + Capacity.TUNNELS);
    }
    List<Arc> arcs = new ArrayList<>(TransportArcs.of(plan).values());
    List<Long> transport =
        new ArrayList<>(plan.switches().stream().map(PlannedSwitch::datapathId).toList());
    Collections.shuffle(transport, RandomStreams.of(plan.seed(), "edge nodes"));
    // No datapath ID is negative, and no port has this number.
    List<Long> edgeNodes = transport.stream().limit(edgeCount).map(dpid -> -dpid).toList();
    edgeNodes.forEach(edge -> arcs.add(new Arc(edge, 1, -edge, Integer.MAX_VALUE)));
    AreaGraph graph = new AreaGraph(arcs);

    Collection<Tunnel> tunnels = new AreaPlanner(1, edgeNodes, List.of()).plan(graph).values();
    Map<Long, Integer> entries = AreaPlanner.entries(tunnels);
    Map<Long, Long> primary =
        tunnels.stream()
            .flatMap(tunnel -> tunnel.primary().stream())
            .collect(Collectors.groupingBy(Arc::from, Collectors.counting()));
    DoubleSummaryStatistics all =
        transport.stream().mapToDouble(node -> entries.getOrDefault(node, 0)).summaryStatistics();
    return Map.of(
        ENTRIES,
        all.getMax(),
        MEAN,
        all.getAverage(),
        BOUND,
        (double) bound,
        UNPROTECTED,
        transport.stream().mapToDouble(node -> primary.getOrDefault(node, 0L)).max().orElse(0),
        RECOVERED,
        recovered(graph, arcs, tunnels));
  }

  /**
   * Breaks each link of each primary path, bridges apart, and follows a packet through the entries.
   */
  private static double recovered(AreaGraph graph, List<Arc> arcs, Collection<Tunnel> tunnels) {
    Graph<Long, Arc> links = new Pseudograph<>(null, null, false);
    arcs.forEach(arc -> Graphs.addAllVertices(links, List.of(arc.from(), arc.to())));
    arcs.forEach(arc -> links.addEdge(arc.from(), arc.to(), arc));
    Set<Arc> bridges = new HashSet<>();
    new BiconnectivityInspector<>(links)
        .getBridges().stream()
            .filter(arc -> links.getAllEdges(arc.from(), arc.to()).size() == 1)
            .forEach(arc -> bridges.addAll(List.of(arc, arc.reversed())));
    return tunnels.stream()
        .flatMap(
            tunnel ->
                tunnel.primary().stream()
                    .filter(hop -> !bridges.contains(hop))
                    .map(hop -> Journey.of(graph, tunnel, hop::isSameLink)))
        .mapToInt(journey -> journey.end() == Journey.End.DELIVERED ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }
}
