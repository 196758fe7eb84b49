package io.haulbed.orchestrator.report.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The places that are taken, in cells so that a look-up does not grow with the drawing. */
final class Occupancy {
  /** Steps of this angle cover the plane evenly. */
  static final double GOLDEN_ANGLE = 2.39996;

  private final double reach;
  private final Map<Long, List<Point>> cells = new HashMap<>();

  Occupancy(double reach) {
    this.reach = reach;
  }

  void add(Point point) {
    cells.computeIfAbsent(cell(point, 0, 0), key -> new ArrayList<>()).add(point);
  }

  /** The distance to the nearest taken place as a share of the reach; 1 if none is within it. */
  double room(Point point) {
    double nearest = reach;
    for (int right = -1; right <= 1; right++) {
      for (int down = -1; down <= 1; down++) {
        for (Point taken : cells.getOrDefault(cell(point, right, down), List.of())) {
          nearest = Math.min(nearest, taken.distanceTo(point));
        }
      }
    }
    return nearest / reach;
  }

  /** The first free place on a spiral around the wanted one. */
  Point freeNear(Point wanted) {
    Point tried = wanted;
    for (int step = 1; room(tried) < 1; step++) {
      // Far out the steps lengthen, to leave a crowd soon.
      double distance = reach * Math.max(Math.sqrt(step) / 5, step / 50.0);
      tried = wanted.plus(Point.polar(distance, step * GOLDEN_ANGLE));
    }
    return tried;
  }

  private long cell(Point point, int right, int down) {
    long column = (long) Math.floor(point.x() / reach) + right;
    long row = (long) Math.floor(point.y() / reach) + down;
    return column * 1_000_003 + row;
  }
}
