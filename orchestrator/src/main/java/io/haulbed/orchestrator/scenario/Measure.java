package io.haulbed.orchestrator.scenario;

import io.haulbed.orchestrator.radio.Radio;
import java.time.Duration;
import java.util.List;

/** One entry of {@code measure:}: the mean of a series over a part of the run. */
public record Measure(String name, Subject subject, Duration from, Duration until) {
  /** Which series is averaged. */
  public sealed interface Subject {}

  /** What these links deliver together, each in the direction that its reference names. */
  public record LinkThroughput(List<LinkReference> links) implements Subject {}

  /** How much of the time a radio finds its channel busy. */
  public record Occupancy(Radio radio) implements Subject {}

  /** The CPU load that a node's agent reports. */
  public record CpuLoad(String node) implements Subject {}

  public Metric.Unit unit() {
    return subject instanceof LinkThroughput ? Metric.Unit.BITS_PER_SECOND : Metric.Unit.RATIO;
  }
}
