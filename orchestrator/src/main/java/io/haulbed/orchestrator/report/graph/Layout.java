package io.haulbed.orchestrator.report.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where each node and link of a topology is drawn, in pixels: switches, their links, then hosts.
 */
final class Layout {
  private static final double LEAST_SPACING = 120;

  /** A radio link's caption runs along it. */
  private static final double LEAST_RADIO_SPACING = 150;

  private static final double PARALLEL_GAP = 22;

  /** Two radio links have their captions outside, and need no room between them. */
  private static final double DUAL_RADIO_GAP = 14;

  /** How far a link may bend to pass the nodes in its way, in node spacings. */
  private static final double[] DETOURS = {0, 0.25, -0.25, 0.4, -0.4, 0.6, -0.6};

  /** With more links than this there is no clear way between them to look for. */
  private static final int MOST_ROUTED_LINKS = 2000;

  private static final int HOST_DIRECTIONS = 16;

  private final Topology topology;
  private final Point[] points;
  private final Curve[] curves;
  private final boolean[] inBackbone;
  private final double widest;
  private final double spacing;
  private final Optional<MapLayout> map;

  Layout(Topology topology) {
    this.topology = topology;
    points = new Point[topology.nodes().size()];
    curves = new Curve[topology.links().size()];
    inBackbone = new boolean[points.length];
    widest = topology.nodes().stream().mapToDouble(NodeBox::width).max().orElse(0);
    boolean radios = topology.links().stream().anyMatch(link -> link.radio() != null);
    spacing = Math.max(radios ? LEAST_RADIO_SPACING : LEAST_SPACING, 3 * widest);

    Backbone backbone = new Backbone(topology);
    map = MapLayout.of(topology, backbone);
    List<Point> shape =
        map.map(MapLayout::points)
            .or(() -> RegularShapes.of(backbone))
            .orElseGet(() -> StressLayout.of(backbone));
    for (int node = 0; node < backbone.size(); node++) {
      points[backbone.placeInTopology(node)] = shape.get(node).times(spacing);
      inBackbone[backbone.placeInTopology(node)] = true;
    }
    Occupancy lines = new Occupancy(widest / 2 + 5);
    routeBackbone(lines);
    hangHosts(lines);
  }

  Point node(int place) {
    return points[place];
  }

  /** Empty unless the nodes stand at their positions. */
  Optional<Double> pixelsPerMetre() {
    return map.map(layout -> spacing / layout.metres());
  }

  /** Runs from the link's first end to its second. */
  Curve link(int place) {
    return curves[place];
  }

  private void routeBackbone(Occupancy lines) {
    Map<List<Integer>, List<Integer>> bundles = new LinkedHashMap<>();
    for (int i = 0; i < curves.length; i++) {
      Topology.Link link = topology.links().get(i);
      if (inBackbone[link.a()] && inBackbone[link.b()]) {
        List<Integer> ends = List.of(Math.min(link.a(), link.b()), Math.max(link.a(), link.b()));
        bundles.computeIfAbsent(ends, key -> new ArrayList<>()).add(i);
      }
    }
    boolean routed = bundles.size() <= MOST_ROUTED_LINKS;
    Occupancy nodes = backboneNodes(widest / 2 + 3);
    bundles.forEach(
        (ends, links) -> {
          Point from = points[ends.get(0)];
          Point to = points[ends.get(1)];
          double detour = routed ? detour(from, to, nodes) : 0;
          boolean dualRadio =
              links.size() == 2
                  && links.stream().allMatch(link -> topology.links().get(link).radio() != null);
          double gap =
              dualRadio ? DUAL_RADIO_GAP : Math.min(PARALLEL_GAP, 0.7 * spacing / links.size());
          for (int i = 0; i < links.size(); i++) {
            Curve curve = Curve.bent(from, to, detour + gap * ((links.size() - 1) / 2.0 - i));
            boolean forward = topology.links().get(links.get(i)).a() == ends.get(0);
            curves[links.get(i)] = forward ? curve : curve.reversed();
            if (routed) {
              curve.samples().forEach(lines::add);
            }
          }
        });
  }

  /** A link that ran behind a node would seem to end there. */
  private double detour(Point from, Point to, Occupancy nodes) {
    for (double detour : DETOURS) {
      if (Curve.bent(from, to, detour * spacing).samples().stream()
          .filter(point -> point.distanceTo(from) > widest && point.distanceTo(to) > widest)
          .allMatch(point -> nodes.room(point) == 1)) {
        return detour * spacing;
      }
    }
    return 0;
  }

  private void hangHosts(Occupancy lines) {
    List<List<Double>> spokes = new ArrayList<>();
    IntStream.range(0, points.length).forEach(node -> spokes.add(new ArrayList<>()));
    List<Integer> hanging = new ArrayList<>();
    for (int i = 0; i < curves.length; i++) {
      Topology.Link link = topology.links().get(i);
      if (inBackbone[link.a()] && inBackbone[link.b()]) {
        spokes.get(link.a()).add(curves[i].control().minus(curves[i].from()).angle());
        spokes.get(link.b()).add(curves[i].control().minus(curves[i].to()).angle());
      } else {
        hanging.add(i);
      }
    }
    Occupancy nodes = backboneNodes(widest + 6);
    for (int i : hanging) {
      Topology.Link link = topology.links().get(i);
      int anchor = inBackbone[link.a()] ? link.a() : link.b();
      Point spot = spotBeside(points[anchor], spokes.get(anchor), nodes, lines);
      points[anchor == link.a() ? link.b() : link.a()] = spot;
      nodes.add(spot);
      spokes.get(anchor).add(spot.minus(points[anchor]).angle());
      curves[i] = Curve.bent(points[link.a()], points[link.b()], 0);
    }
  }

  /** Prefers a spot that is clear of links, and then the widest gap between the switch's own. */
  private Point spotBeside(Point anchor, List<Double> spokes, Occupancy nodes, Occupancy lines) {
    Point best = anchor;
    double bestScore = -1;
    for (int i = 0; i < HOST_DIRECTIONS; i++) {
      double angle = 2 * Math.PI * i / HOST_DIRECTIONS + Math.PI / 4;
      Point spot = anchor.plus(Point.polar(0.42 * spacing, angle));
      double gap = Math.PI;
      for (double spoke : spokes) {
        gap = Math.min(gap, Math.abs(Math.IEEEremainder(angle - spoke, 2 * Math.PI)));
      }
      double score = 100 * nodes.room(spot) + 10 * lines.room(spot) + gap;
      // Of spots that differ only by rounding the first wins, so a grid's hosts all point one way.
      if (score > bestScore + 1e-6) {
        best = spot;
        bestScore = score;
      }
    }
    return nodes.freeNear(best);
  }

  private Occupancy backboneNodes(double reach) {
    Occupancy nodes = new Occupancy(reach);
    IntStream.range(0, points.length)
        .filter(node -> inBackbone[node])
        .forEach(node -> nodes.add(points[node]));
    return nodes;
  }
}
