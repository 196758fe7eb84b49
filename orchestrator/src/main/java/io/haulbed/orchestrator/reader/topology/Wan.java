package io.haulbed.orchestrator.reader.topology;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.reader.topology.SwitchGraph.Edge;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** A synthetic wide-area network: switches scattered over a country, and mostly short links. */
public final class Wan {
  /** The chance that a further link goes to the nearest switch that is not yet passed over. */
  private static final double NEAREST = 0.25;

  private Wan() {}

  /** There must be enough links to connect the switches, and no more than there are pairs. */
  public static SwitchGraph of(int switches, int links, Random random) {
    List<Place> places =
        IntStream.range(0, switches)
            .mapToObj(any -> new Place(2 * random.nextDouble(), random.nextDouble()))
            .toList();
    Set<Edge> edges = new TreeSet<>(Comparator.comparingInt(Edge::a).thenComparingInt(Edge::b));
    // The first switches are far apart, so their links become the backbone.
    for (int node = 1; node < switches; node++) {
      edges.add(
          edge(node, IntStream.range(0, node).boxed().min(byDistance(places, node)).orElseThrow()));
    }
    while (edges.size() < links) {
      int node = random.nextInt(switches);
      List<Integer> others =
          IntStream.range(0, switches)
              .filter(other -> other != node && !edges.contains(edge(node, other)))
              .boxed()
              .sorted(byDistance(places, node))
              .toList();
      int rank = 0;
      while (random.nextDouble() > NEAREST) {
        rank++;
      }
      if (!others.isEmpty()) {
        edges.add(edge(node, others.get(rank % others.size())));
      }
    }
    return new SwitchGraph(switches, List.copyOf(edges), Map.of(), List.of());
  }

  private static Comparator<Integer> byDistance(List<Place> places, int node) {
    return Comparator.comparingDouble(other -> places.get(node).distanceTo(places.get(other)));
  }

  private static Edge edge(int a, int b) {
    return new Edge(Math.min(a, b), Math.max(a, b));
  }
}
