package io.haulbed.orchestrator.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.haulbed.orchestrator.scenario.Metric;
import org.jspecify.annotations.Nullable;

/** A number that a run or a study gave. */
public record Figure(double value, Unit unit) {
  /** What a figure's value counts. */
  public enum Unit {
    @JsonProperty("bps")
    BITS_PER_SECOND,
    @JsonProperty("ratio")
    RATIO,
    @JsonProperty("ms")
    MILLISECONDS,
    @JsonProperty("count")
    COUNT;

    public static Unit of(Metric metric) {
      return of(metric.unit());
    }

    public static Unit of(Metric.Unit unit) {
      return valueOf(unit.name());
    }

    /** A value as people read it: rounded, with this unit. */
    public String show(@Nullable Double value) {
      return Figures.show(value, Metric.Unit.valueOf(name()));
    }
  }
}
