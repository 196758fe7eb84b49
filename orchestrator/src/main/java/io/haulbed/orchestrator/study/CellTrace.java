package io.haulbed.orchestrator.study;

import io.haulbed.orchestrator.radio.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Requests at base stations over time: a user's own, or synthetic ones. */
final class CellTrace {
  private static final int NEIGHBOURS = 6;
  private static final int TOWNS = 8;

  /** At the busiest hour, the paper's four leaves see about 12,000 handovers a minute. */
  private static final double HANDOVERS_PER_STATION_HOUR = 700;

  /** The paper's 100,000 bearers a minute to its 4,000 handovers. */
  private static final double BEARERS_PER_HANDOVER = 25;

  /**
   * So many handovers between two base stations, or other requests at one.
   *
   * @param to empty for those others
   */
  record Count(long minute, String from, String to, double count) {
    boolean isHandover() {
      return !to.isEmpty();
    }
  }

  /**
   * The minutes that a trace covers.
   *
   * @param step what a row stands for: the shortest time between two of the trace's minutes
   */
  record Span(long start, long end, long step) {
    static Span of(List<Count> trace) {
      long[] minutes = trace.stream().mapToLong(Count::minute).distinct().sorted().toArray();
      long step =
          IntStream.range(1, minutes.length)
              .mapToLong(i -> minutes[i] - minutes[i - 1])
              .min()
              .orElse(1);
      return new Span(minutes[0], minutes[minutes.length - 1] + step, step);
    }

    /** Those that the rows of a window cover. */
    long within(long from, long to) {
      return Math.max(step, Math.min(end, to) - Math.max(start, from));
    }
  }

  private CellTrace() {}

  static Count read(StudySettings.Row row) {
    long minute = (long) row.number("minute", 1_000_000, true);
    if (row.cell("from").isEmpty() || row.cell("from").equals(row.cell("to"))) {
      throw row.invalid("from: expected a base station, and another one or none under 'to'");
    }
    return new Count(minute, row.cell("from"), row.cell("to"), row.number("count", 1e9, true));
  }

  /**
   * Hourly counts of a made-up city. Half of its stations crowd into a few centres, which are busy
   * by day; the rest are busy in the evening. Each pair of neighbours has its own log-normal share.
   */
  static List<Count> synthetic(int stations, int hours, Random random) {
    List<Place> towns =
        IntStream.range(0, TOWNS)
            .mapToObj(any -> new Place(random.nextDouble(), random.nextDouble()))
            .toList();
    List<Place> places = new ArrayList<>();
    for (int i = 0; i < stations; i++) {
      Place town = towns.get(i / 2 % TOWNS);
      places.add(
          i % 2 == 0
              ? new Place(
                  town.x() + 0.07 * random.nextGaussian(), town.y() + 0.07 * random.nextGaussian())
              : new Place(random.nextDouble(), random.nextDouble()));
    }
    List<Count> counts = new ArrayList<>();
    for (int i = 0; i < stations; i++) {
      Place here = places.get(i);
      String name = "b" + i;
      double office =
          Math.exp(-towns.stream().mapToDouble(here::distanceTo).min().orElseThrow() / 0.1);
      List<Integer> near =
          IntStream.range(0, stations)
              .boxed()
              .sorted(Comparator.comparingDouble(other -> here.distanceTo(places.get(other))))
              .skip(1)
              .limit(NEIGHBOURS)
              .toList();
      double[] shares =
          near.stream()
              .mapToDouble(any -> Math.exp(random.nextGaussian() - 0.5) / NEIGHBOURS)
              .toArray();
      for (int hour = 0; hour < hours; hour++) {
        double busy =
            HANDOVERS_PER_STATION_HOUR
                * (0.1 + 0.9 * (office * peak(hour, 13) + (1 - office) * peak(hour, 19)));
        counts.add(new Count(60L * hour, name, "", around(BEARERS_PER_HANDOVER * busy, random)));
        for (int n = 0; n < near.size(); n++) {
          counts.add(
              new Count(60L * hour, name, "b" + near.get(n), around(shares[n] * busy, random)));
        }
      }
    }
    return counts;
  }

  private static double peak(int hour, int at) {
    return Math.pow((1 + Math.cos(2 * Math.PI * (hour - at) / 24)) / 2, 2);
  }

  /** Poisson's spread, as a normal variable. */
  private static double around(double mean, Random random) {
    return Math.max(0, Math.rint(mean + Math.sqrt(mean) * random.nextGaussian()));
  }
}
