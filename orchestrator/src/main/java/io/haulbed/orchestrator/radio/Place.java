package io.haulbed.orchestrator.radio;

/** A point on the ground, in metres. */
public record Place(double x, double y) {
  public double distanceTo(Place other) {
    return Math.hypot(x - other.x, y - other.y);
  }

  Place towards(Place target, double share) {
    return new Place(x + share * (target.x - x), y + share * (target.y - y));
  }
}
