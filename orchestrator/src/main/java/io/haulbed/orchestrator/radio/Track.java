package io.haulbed.orchestrator.radio;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Where a node is over time. It goes in a straight line from each fix to the next.
 *
 * @param fixes in order of time, the first at time zero
 */
public record Track(List<Fix> fixes) {
  /** A place, and the time at which the node is there. */
  public record Fix(Duration at, Place place) {}

  public static Track standingAt(Place place) {
    return new Track(List.of(new Fix(Duration.ZERO, place)));
  }

  /** This track until a time, and from there through the waypoints. */
  public Track thenMoving(Duration from, List<Place> waypoints, double metresPerSecond) {
    List<Fix> next =
        new ArrayList<>(fixes.stream().filter(fix -> fix.at().compareTo(from) < 0).toList());
    Fix last = new Fix(from, at(from));
    next.add(last);
    for (Place waypoint : waypoints) {
      long nanos = Math.round(1e9 * last.place().distanceTo(waypoint) / metresPerSecond);
      last = new Fix(last.at().plusNanos(nanos), waypoint);
      next.add(last);
    }
    return new Track(List.copyOf(next));
  }

  public Place at(Duration time) {
    int found =
        Collections.binarySearch(
            fixes, new Fix(time, fixes.get(0).place()), Comparator.comparing(Fix::at));
    int before = found >= 0 ? found : -found - 2;
    if (found >= 0 || before == fixes.size() - 1) {
      return fixes.get(before).place();
    }
    Fix from = fixes.get(before);
    Fix to = fixes.get(before + 1);
    double share = seconds(time.minus(from.at())) / seconds(to.at().minus(from.at()));
    return from.place().towards(to.place(), share);
  }

  /** When the node comes to rest for good. */
  public Duration end() {
    return fixes.get(fixes.size() - 1).at();
  }

  /** The multiples of the step that follow some movement, up to a limit, in order. */
  Stream<Duration> samples(Duration step, Duration until) {
    return IntStream.range(1, fixes.size())
        .filter(i -> !fixes.get(i).place().equals(fixes.get(i - 1).place()))
        .boxed()
        .flatMap(
            i ->
                LongStream.rangeClosed(
                        fixes.get(i - 1).at().dividedBy(step) + 1,
                        Math.min(until.dividedBy(step), fixes.get(i).at().dividedBy(step) + 1))
                    .mapToObj(step::multipliedBy));
  }

  private static double seconds(Duration time) {
    return time.getSeconds() + time.getNano() / 1e9;
  }
}
