package io.haulbed.orchestrator.study;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.wan.EvenSplit;
import io.haulbed.controller.wan.Regrouping;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/** Which region each group of base stations is in, as the root's optimization changes that. */
final class RegionMap {
  private final Graph<String, DefaultEdge> neighbours = new SimpleGraph<>(DefaultEdge.class);
  private final Map<String, String> first = new TreeMap<>();
  private final Map<String, String> now = new TreeMap<>();

  /** By region, the groups that it cannot lose without falling apart. */
  private final Map<String, Set<String>> pinned = new HashMap<>();

  /**
   * Starts with connected regions of about equal load.
   *
   * @param trace counts between groups; those that exchange handovers are neighbours
   */
  RegionMap(List<CellTrace.Count> trace, int regions) {
    Map<String, Double> loads = loads(trace, Function.identity());
    for (CellTrace.Count count : trace) {
      neighbours.addVertex(count.from());
      if (count.isHandover() && !count.from().equals(count.to())) {
        Graphs.addEdgeWithVertices(neighbours, count.from(), count.to());
      }
    }
    // Islands that no handover leaves must still belong somewhere.
    List<String> islands =
        new ConnectivityInspector<>(neighbours)
            .connectedSets().stream().map(Collections::min).toList();
    for (int i = 1; i < islands.size(); i++) {
      neighbours.addEdge(islands.get(i - 1), islands.get(i));
    }
    List<List<String>> parts =
        EvenSplit.of(
            neighbours,
            Math.min(regions, neighbours.vertexSet().size()),
            group -> loads.getOrDefault(group, 0.0));
    parts.forEach(part -> part.forEach(group -> first.put(group, "region of " + part.get(0))));
    now.putAll(first);
    Set.copyOf(first.values()).forEach(this::pin);
  }

  /** The requests of some counts, by what a function makes of the group that they came from. */
  static Map<String, Double> loads(List<CellTrace.Count> counts, Function<String, String> key) {
    return counts.stream()
        .collect(
            Collectors.groupingBy(
                count -> key.apply(count.from()),
                Collectors.summingDouble(CellTrace.Count::count)));
  }

  Set<String> regions() {
    return pinned.keySet();
  }

  String firstRegion(String group) {
    return requireNonNull(first.get(group));
  }

  String region(String group) {
    return requireNonNull(now.get(group));
  }

  /**
   * Runs the greedy algorithm to its end on a window's counts, and returns how many moves it made.
   */
  int optimize(List<CellTrace.Count> window, Map<String, Regrouping.Bounds> bounds) {
    Map<String, Double> loads = loads(window, Function.identity());
    Map<String, Map<String, Double>> handovers =
        window.stream()
            .filter(CellTrace.Count::isHandover)
            .collect(
                Collectors.groupingBy(
                    CellTrace.Count::from,
                    Collectors.groupingBy(
                        CellTrace.Count::to, Collectors.summingDouble(CellTrace.Count::count))));
    for (int moves = 0; ; moves++) {
      List<Regrouping.Group> groups =
          now.keySet().stream()
              .map(
                  group ->
                      new Regrouping.Group(
                          group,
                          region(group),
                          targets(group),
                          loads.getOrDefault(group, 0.0),
                          handovers.getOrDefault(group, Map.of())))
              .toList();
      Regrouping.Shift shift = Regrouping.best(groups, bounds).orElse(null);
      if (shift == null) {
        return moves;
      }
      now.put(shift.group(), shift.to());
      pin(shift.from());
      pin(shift.to());
    }
  }

  private Set<String> targets(String group) {
    return requireNonNull(pinned.get(region(group))).contains(group)
        ? Set.of()
        : Graphs.neighborListOf(neighbours, group).stream()
            .map(this::region)
            .filter(other -> !other.equals(region(group)))
            .collect(Collectors.toSet());
  }

  private void pin(String region) {
    Set<String> own =
        now.keySet().stream()
            .filter(group -> region(group).equals(region))
            .collect(Collectors.toSet());
    pinned.put(
        region,
        own.size() == 1
            ? own
            : new BiconnectivityInspector<>(new AsSubgraph<>(neighbours, own)).getCutpoints());
  }
}
