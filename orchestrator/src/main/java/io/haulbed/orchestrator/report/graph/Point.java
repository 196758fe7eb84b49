package io.haulbed.orchestrator.report.graph;

/** A place or a direction in a drawing. As in SVG, y grows downwards. */
public record Point(double x, double y) {
  /** StrictMath gives every machine the same drawing. */
  static Point polar(double length, double angle) {
    return new Point(length * StrictMath.cos(angle), length * StrictMath.sin(angle));
  }

  Point plus(Point other) {
    return new Point(x + other.x, y + other.y);
  }

  Point minus(Point other) {
    return new Point(x - other.x, y - other.y);
  }

  Point times(double factor) {
    return new Point(x * factor, y * factor);
  }

  double distanceTo(Point other) {
    double dx = x - other.x;
    double dy = y - other.y;
    return Math.sqrt(dx * dx + dy * dy);
  }

  double angle() {
    return StrictMath.atan2(y, x);
  }

  Point turned(double angle) {
    return polar(Math.sqrt(x * x + y * y), angle() + angle);
  }
}
