package io.haulbed.orchestrator.report.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Places nodes as on a map, in node spacings. A node with no position goes near its neighbours. */
final class MapLayout {
  /** Nodes closer than this would overlap. */
  private static final double LEAST_GAP = 0.4;

  /** How far the map may grow to part its two closest nodes. */
  private static final double MOST_ENLARGEMENT = 3;

  private static final int TRIED_SPOTS = 200;

  private final Backbone graph;
  private final double metres;
  private final Map<Integer, Point> placed = new TreeMap<>();
  private final Occupancy boxes = new Occupancy(0.99 * LEAST_GAP);
  private final Occupancy surroundings = new Occupancy(0.9);
  private final Occupancy lines = new Occupancy(LEAST_GAP);

  private MapLayout(Backbone graph, Map<Integer, Point> positions) {
    this.graph = graph;
    this.metres = metresPerSpacing(positions.values().stream().distinct().toList());
    // On a map, y grows upwards.
    positions.forEach((node, at) -> place(node, new Point(at.x() / metres, -at.y() / metres)));
    while (placed.size() < graph.size()) {
      int next =
          IntStream.range(0, graph.size())
              .filter(node -> !placed.containsKey(node))
              .boxed()
              .max(Comparator.comparingInt(node -> placedNeighbours(node).size()))
              .orElseThrow();
      place(next, spotNear(placedNeighbours(next)));
    }
  }

  /** Empty unless two nodes have different positions. */
  static Optional<MapLayout> of(Topology topology, Backbone graph) {
    Map<Integer, Point> positions = new TreeMap<>();
    for (int node = 0; node < graph.size(); node++) {
      Point position = topology.nodes().get(graph.placeInTopology(node)).position();
      if (position != null) {
        positions.put(node, position);
      }
    }
    Bounds bounds = Bounds.around(List.copyOf(positions.values()));
    return bounds.width() + bounds.height() > 0
        ? Optional.of(new MapLayout(graph, positions))
        : Optional.empty();
  }

  List<Point> points() {
    return List.copyOf(placed.values());
  }

  /** The length that one node spacing stands for. */
  double metres() {
    return metres;
  }

  /** A typical node is one spacing from the next, unless far clusters would make the map vast. */
  private static double metresPerSpacing(List<Point> sites) {
    double[] gaps = sites.stream().mapToDouble(site -> nearest(site, sites)).sorted().toArray();
    double typical = gaps[(gaps.length - 1) / 2];
    double parting = Math.max(gaps[0] / LEAST_GAP, typical / MOST_ENLARGEMENT);
    Bounds bounds = Bounds.around(sites);
    double fitting = Math.max(bounds.width(), bounds.height()) / (10 + sites.size());
    return Math.max(fitting, Math.min(typical, parting));
  }

  private static double nearest(Point site, List<Point> sites) {
    return sites.stream().mapToDouble(site::distanceTo).filter(gap -> gap > 0).min().orElseThrow();
  }

  private void place(int node, Point wanted) {
    Point at = boxes.freeNear(wanted);
    for (Point neighbour : placedNeighbours(node)) {
      line(at, neighbour).forEach(lines::add);
    }
    placed.put(node, at);
    boxes.add(at);
    surroundings.add(at);
  }

  private List<Point> placedNeighbours(int node) {
    return graph.neighbours(node).stream().filter(placed::containsKey).map(placed::get).toList();
  }

  /** Prefers a spot that is clear of nodes and links, then clear and short links of its own. */
  private Point spotNear(List<Point> neighbours) {
    List<Point> around = neighbours.isEmpty() ? points() : neighbours;
    Point centre = around.stream().reduce(Point::plus).orElseThrow().times(1.0 / around.size());
    Point best = centre;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int step = 0; step < TRIED_SPOTS; step++) {
      Point spot = centre.plus(Point.polar(Math.sqrt(step) / 5, step * Occupancy.GOLDEN_ANGLE));
      double cost =
          spot.distanceTo(centre)
              + 20 * (1 - surroundings.room(spot))
              + 10 * (1 - lines.room(spot));
      for (Point neighbour : neighbours) {
        cost += 4 * crowding(spot, neighbour) / neighbours.size();
      }
      if (cost < leastCost) {
        best = spot;
        leastCost = cost;
      }
    }
    return surroundings.freeNear(best);
  }

  /** From 0 for a line that passes no node closely, to 1 for one that runs through a node. */
  private double crowding(Point from, Point neighbour) {
    return line(from, neighbour).stream()
        .filter(point -> point.distanceTo(neighbour) > LEAST_GAP)
        .mapToDouble(point -> 1 - boxes.room(point))
        .max()
        .orElse(0);
  }

  private static List<Point> line(Point from, Point to) {
    int steps = (int) Math.min(60, 2 + 6 * from.distanceTo(to));
    List<Point> points = new ArrayList<>();
    for (int step = 1; step < steps; step++) {
      points.add(from.plus(to.minus(from).times((double) step / steps)));
    }
    return points;
  }
}
