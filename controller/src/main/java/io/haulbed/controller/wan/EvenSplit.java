package io.haulbed.controller.wan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;

/** Splits a connected graph into connected parts, as equal in weight as its shape allows. */
public final class EvenSplit {
  /** Vertices times starting points. */
  private static final int EFFORT = 2000;

  private final int[][] neighbours;
  private final double[] weights;

  private EvenSplit(int[][] neighbours, double[] weights) {
    this.neighbours = neighbours;
    this.weights = weights;
  }

  /** The parts, in the order of their first vertices. There must be a vertex for each. */
  public static <V, E> List<List<V>> of(Graph<V, E> graph, int parts, ToDoubleFunction<V> weight) {
    List<V> vertices = List.copyOf(graph.vertexSet());
    Map<V, Integer> numbers = new HashMap<>();
    vertices.forEach(vertex -> numbers.put(vertex, numbers.size()));
    EvenSplit split =
        new EvenSplit(
            vertices.stream()
                .map(
                    vertex ->
                        Graphs.neighborListOf(graph, vertex).stream()
                            .mapToInt(next -> requireNonNull(numbers.get(next)))
                            .toArray())
                .toArray(int[][]::new),
            vertices.stream().mapToDouble(weight).toArray());
    int tries = Math.max(1, Math.min(vertices.size(), EFFORT / Math.max(1, vertices.size())));
    return IntStream.range(0, tries)
        .mapToObj(attempt -> split.peel(attempt * vertices.size() / tries, parts))
        .min(Comparator.comparingDouble(split::unevenness).thenComparingLong(split::cutEdges))
        .orElseThrow()
        .stream()
        .sorted(Comparator.comparingInt(part -> part.nextSetBit(0)))
        .map(part -> part.stream().mapToObj(vertices::get).toList())
        .toList();
  }

  /** Takes one part after another off the graph's rim. */
  private List<BitSet> peel(int start, int count) {
    BitSet rest = new BitSet();
    rest.set(0, weights.length);
    List<BitSet> parts = new ArrayList<>();
    for (int left = count; left > 1; left--) {
      List<Integer> outwards = reach(rest.get(start) ? start : rest.nextSetBit(0), rest);
      parts.add(grow(outwards.get(outwards.size() - 1), rest, left));
    }
    parts.add(rest);
    return parts;
  }

  /** The last vertex of a breadth-first search cuts nothing off, so a part is never empty. */
  private BitSet grow(int seed, BitSet rest, int partsLeft) {
    double target = weight(rest) / partsLeft;
    BitSet part = new BitSet();
    List<Integer> candidates = reach(seed, rest);
    for (int before = -1; before < part.cardinality(); ) {
      before = part.cardinality();
      for (int vertex : candidates) {
        double missing = target - weight(part);
        if (!rest.get(vertex)
            || (vertex != seed
                && (missing <= 0 || IntStream.of(neighbours[vertex]).noneMatch(part::get)))) {
          continue;
        }
        BitSet taken = withWhatItCutsOff(vertex, rest);
        if (vertex == seed
            || (weight(taken) < 2 * missing
                && rest.cardinality() - taken.cardinality() >= partsLeft - 1)) {
          part.or(taken);
          rest.andNot(taken);
        }
      }
    }
    return part;
  }

  private BitSet withWhatItCutsOff(int vertex, BitSet rest) {
    BitSet unseen = (BitSet) rest.clone();
    unseen.clear(vertex);
    List<Integer> largest = List.of();
    while (unseen.cardinality() > largest.size()) {
      List<Integer> component = reach(unseen.nextSetBit(0), unseen);
      component.forEach(unseen::clear);
      largest = component.size() > largest.size() ? component : largest;
    }
    BitSet taken = (BitSet) rest.clone();
    largest.forEach(taken::clear);
    return taken;
  }

  /** In breadth-first order. */
  private List<Integer> reach(int start, BitSet within) {
    BitSet unseen = (BitSet) within.clone();
    unseen.clear(start);
    List<Integer> order = new ArrayList<>(List.of(start));
    for (int i = 0; i < order.size(); i++) {
      for (int next : neighbours[order.get(i)]) {
        if (unseen.get(next)) {
          unseen.clear(next);
          order.add(next);
        }
      }
    }
    return order;
  }

  private double weight(BitSet part) {
    return part.stream().mapToDouble(vertex -> weights[vertex]).sum();
  }

  private double unevenness(List<BitSet> parts) {
    return parts.stream().mapToDouble(part -> Math.pow(weight(part), 2)).sum();
  }

  private long cutEdges(List<BitSet> parts) {
    return parts.stream()
        .mapToLong(
            part ->
                part.stream()
                    .flatMap(vertex -> IntStream.of(neighbours[vertex]))
                    .filter(next -> !part.get(next))
                    .count())
        .sum();
  }
}
