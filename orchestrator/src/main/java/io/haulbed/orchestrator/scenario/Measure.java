package io.haulbed.orchestrator.scenario;

import io.haulbed.orchestrator.radio.Radio;
import java.time.Duration;
import java.util.List;

/** One entry of {@code measure:}: a figure from a part of the run. */
public record Measure(String name, Subject subject, Duration from, Duration until) {
  /** What is measured. A series gives its mean. */
  public sealed interface Subject {}

  /** What these links deliver together, each in the direction that its reference names. */
  public record LinkThroughput(List<LinkReference> links) implements Subject {}

  /** How much of the time a radio finds its channel busy. */
  public record Occupancy(Radio radio) implements Subject {}

  /** The CPU load that a node's agent reports. */
  public record CpuLoad(String node) implements Subject {}

  /** A quantile of the gaps in which pings lost probes. */
  public record Outage(double quantile) implements Subject {}

  public Metric.Unit unit() {
    if (subject instanceof Outage) {
      return Metric.Unit.MILLISECONDS;
    }
    return subject instanceof LinkThroughput ? Metric.Unit.BITS_PER_SECOND : Metric.Unit.RATIO;
  }
}
