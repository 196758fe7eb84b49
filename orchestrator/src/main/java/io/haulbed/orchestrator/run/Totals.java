package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.TimelineEntry;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.scenario.Tally;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;

/** The figures of a run as a whole. One that no flow measured is left out. */
public final class Totals {
  private Totals() {}

  public static Map<String, Figure> of(
      List<Tally> tallies,
      Collection<FlowResult> flows,
      List<TimelineEntry> timeline,
      Duration played) {
    Map<String, Figure> totals = new LinkedHashMap<>();
    BiConsumer<Metric, OptionalDouble> put =
        (metric, value) ->
            value.ifPresent(
                number -> totals.put(metric.key(), new Figure(number, Figure.Unit.of(metric))));
    put.accept(Metric.THROUGHPUT, measured(flows, Metric.THROUGHPUT).reduce(Double::sum));
    // TCP's own estimate includes delayed acknowledgements, so it counts only where there is no
    // ping.
    List<FlowResult> pings = flows.stream().filter(flow -> flow.type().equals("ping")).toList();
    put.accept(Metric.RTT, measured(pings.isEmpty() ? flows : pings, Metric.RTT).average());
    put.accept(Metric.LOSS, measured(flows, Metric.LOSS).average());
    put.accept(Metric.OUTAGE, measured(flows, Metric.OUTAGE).max());
    for (Tally tally : tallies) {
      List<TimelineEntry> entries =
          timeline.stream()
              .filter(entry -> entry.type().equals(tally.type()))
              .filter(entry -> entry.details().entrySet().containsAll(tally.details().entrySet()))
              .toList();
      sumUp(tally, entries, played)
          .ifPresent(
              value -> totals.put(tally.figure(), new Figure(value, Figure.Unit.of(tally.unit()))));
    }
    return totals;
  }

  private static OptionalDouble sumUp(Tally tally, List<TimelineEntry> entries, Duration played) {
    DoubleStream values =
        entries.stream()
            .map(entry -> entry.details().get(tally.key()))
            .filter(Number.class::isInstance)
            .mapToDouble(value -> ((Number) value).doubleValue());
    return switch (tally.method()) {
      case COUNT -> OptionalDouble.of(entries.size());
      case MEAN -> values.average();
      case MAX -> values.max();
      case BITS_PER_SECOND ->
          played.isZero()
              ? OptionalDouble.empty()
              : OptionalDouble.of(8e9 * values.sum() / played.toNanos());
    };
  }

  private static DoubleStream measured(Collection<FlowResult> flows, Metric metric) {
    return flows.stream()
        .map(flow -> flow.figure(metric))
        .filter(Objects::nonNull)
        .mapToDouble(Number::doubleValue);
  }
}
