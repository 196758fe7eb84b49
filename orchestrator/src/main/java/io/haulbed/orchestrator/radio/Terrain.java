package io.haulbed.orchestrator.radio;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The nodes that have positions, and what they receive from each other at any time.
 *
 * @param seed decides each pair's shadowing
 */
public record Terrain(Propagation propagation, Map<String, Track> tracks, long seed) {
  /** How often a moving node's links are worked out again. */
  public static final Duration STEP = Duration.ofMillis(200);

  public boolean places(String a, String b) {
    return tracks.containsKey(a) && tracks.containsKey(b);
  }

  public double distance(String a, String b, Duration time) {
    return track(a).at(time).distanceTo(track(b).at(time));
  }

  /** The same in both directions; nothing while the two are out of range. */
  public Optional<Reception> reception(String a, String b, int channel, Duration time) {
    return propagation.over(distance(a, b, time), channel, shadow(a, b));
  }

  /** The times after the start at which the distance between two nodes may have changed. */
  public List<Duration> changes(String a, String b, Duration until) {
    return Stream.concat(track(a).samples(STEP, until), track(b).samples(STEP, until))
        .sorted()
        .distinct()
        .toList();
  }

  public boolean everInRange(String a, String b, int channel, Duration until) {
    return reception(a, b, channel, Duration.ZERO).isPresent()
        || Stream.concat(track(a).samples(STEP, until), track(b).samples(STEP, until))
            .anyMatch(time -> reception(a, b, channel, time).isPresent());
  }

  /** How many steps a node spends moving. */
  public long steps(String node, Duration until) {
    return track(node).samples(STEP, until).count();
  }

  private Track track(String node) {
    return requireNonNull(tracks.get(node));
  }

  private double shadow(String a, String b) {
    if (!propagation.shadowing()) {
      return 0;
    }
    String pair = a.compareTo(b) < 0 ? a + " " + b : b + " " + a;
    // Random's first draws are alike for neighbouring seeds, so the seed is scrambled first.
    long scrambled = new SplittableRandom(seed).nextLong() ^ pair.hashCode();
    return new Random(new SplittableRandom(scrambled).nextLong()).nextGaussian();
  }
}
