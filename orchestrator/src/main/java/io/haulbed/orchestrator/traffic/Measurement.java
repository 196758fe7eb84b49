package io.haulbed.orchestrator.traffic;

import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.FlowSample;
import io.haulbed.orchestrator.results.Quantiles;
import io.haulbed.orchestrator.scenario.FlowType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A flow's figures, in all and over time. */
public record Measurement(FlowResult result, List<FlowSample> samples, List<Gap> gaps) {
  /** A flow with no figures, and a note that says why. */
  public static Measurement none(PlannedFlow flow, String note) {
    Builder builder = new Builder(flow, flow.length());
    builder.note = note;
    return builder.build();
  }

  /** Collects the figures that a tool gives. The others stay null. */
  static final class Builder {
    private final PlannedFlow flow;
    private final Duration length;
    final List<FlowSample> samples = new ArrayList<>();
    List<Gap> gaps = List.of();
    @Nullable Long receivedBytes;
    @Nullable Long sent;
    @Nullable Long received;
    @Nullable Long duplicates;
    @Nullable Long retransmissions;
    @Nullable Double jitterMs;
    @Nullable Double rttAvgMs;
    @Nullable Double outageMs;
    @Nullable String congestion;
    @Nullable String note;
    double[] roundTripsMs = {};

    Builder(PlannedFlow flow, Duration length) {
      this.flow = flow;
      this.length = length;
    }

    Measurement build() {
      boolean paced = flow.type() != FlowType.PING && flow.rate().isLimited();
      FlowResult result =
          new FlowResult(
              flow.type().name().toLowerCase(Locale.ROOT),
              flow.from().name(),
              flow.to().name(),
              flow.start().toMillis(),
              length.toMillis(),
              paced ? Long.valueOf(flow.rate().bitsPerSecond()) : null,
              receivedBytes == null ? null : Math.round(8e9 * receivedBytes / length.toNanos()),
              sent,
              received,
              sent == null || received == null || sent == 0
                  ? null
                  : (sent - received) / (double) sent,
              duplicates,
              retransmissions,
              micros(jitterMs),
              percentile(0),
              micros(rttAvgMs),
              percentile(0.5),
              percentile(0.95),
              percentile(0.99),
              percentile(1),
              micros(outageMs),
              congestion,
              note);
      return new Measurement(result, List.copyOf(samples), gaps);
    }

    private @Nullable Double percentile(double share) {
      return roundTripsMs.length == 0 ? null : micros(Quantiles.of(roundTripsMs, share));
    }
  }

  /** Rounds milliseconds to the microsecond, the finest that the tools report. */
  static @Nullable Double micros(@Nullable Double millis) {
    return millis == null ? null : Math.round(millis * 1000) / 1000.0;
  }
}
