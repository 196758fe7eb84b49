package io.haulbed.orchestrator.report.graph;

import java.util.List;
import java.util.stream.IntStream;

/** Finds room for captions that run along their links, so that crossing links keep theirs apart. */
final class RadioCaptions {
  /** Leaves a lane beside the link for a flow's path. */
  private static final double ASIDE = 11;

  private static final double[] SHARES = {0.5, 0.4, 0.6, 0.33, 0.67, 0.29, 0.71, 0.25, 0.75};

  /** The middle of a caption, and its direction from left to right. */
  record Spot(Point at, double angle) {
    List<Point> points(double width) {
      return IntStream.rangeClosed(-5, 5)
          .mapToObj(i -> at.plus(Point.polar(width * i / 10, angle)))
          .toList();
    }
  }

  private final Occupancy lines = new Occupancy(7);
  private final Occupancy captions = new Occupancy(10);
  private final Occupancy nodes = new Occupancy(24);

  RadioCaptions(Topology topology, Layout layout) {
    for (int i = 0; i < topology.links().size(); i++) {
      layout.link(i).samples().forEach(lines::add);
    }
    for (int i = 0; i < topology.nodes().size(); i++) {
      nodes.add(layout.node(i));
    }
  }

  /** Takes a spot on the outer side of a bent link, or above a straight one. */
  Spot take(Curve curve, double width) {
    Point bend = curve.control().minus(curve.from().plus(curve.to()).times(0.5));
    boolean straight = bend.distanceTo(new Point(0, 0)) < 1;
    Point aside = Point.polar(ASIDE, straight ? direction(curve, 0.5) - Math.PI / 2 : bend.angle());
    Spot best = new Spot(curve.at(0.5), 0);
    double mostRoom = -1;
    for (double share : SHARES) {
      Spot spot = new Spot(curve.at(share).plus(aside), direction(curve, share));
      double room =
          spot.points(width).stream()
              .mapToDouble(at -> lines.room(at) + 4 * captions.room(at) + 4 * nodes.room(at))
              .sum();
      if (room > mostRoom + 1e-6) {
        best = spot;
        mostRoom = room;
      }
    }
    best.points(width).forEach(captions::add);
    return best;
  }

  /** Upright links all read upwards, whichever way they bend. */
  private static double direction(Curve curve, double share) {
    Point chord = curve.to().minus(curve.from());
    boolean backwards = Math.abs(chord.x()) < 1 ? chord.y() > 0 : chord.x() < 0;
    return curve.at(share + 0.01).minus(curve.at(share - 0.01)).times(backwards ? -1 : 1).angle();
  }
}
