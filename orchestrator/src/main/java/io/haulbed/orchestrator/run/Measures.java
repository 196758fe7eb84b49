package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.Quantiles;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Measure;
import io.haulbed.orchestrator.traffic.Gap;
import io.haulbed.orchestrator.traffic.Measurement;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The figures of a scenario's {@code measure:}. One that has no sample is left out. */
public final class Measures {
  private record Interval(long atMs, long forMs, @Nullable Double value) {}

  private Measures() {}

  public static Map<String, Figure> of(Plan plan, Series series, Collection<Measurement> flows) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    for (Measure measure : plan.measures()) {
      OptionalDouble figure =
          measure.subject() instanceof Measure.Outage outage
              ? outage(flows, outage.quantile(), measure)
              : parts(measure.subject(), plan, series).stream()
                  .flatMapToDouble(part -> mean(part, measure).stream())
                  .reduce(Double::sum);
      figure.ifPresent(
          value -> figures.put(measure.name(), new Figure(value, Figure.Unit.of(measure.unit()))));
    }
    return figures;
  }

  /** Over the gaps that reach into the window. Pings that lost nothing there had no outage. */
  private static OptionalDouble outage(
      Collection<Measurement> flows, double quantile, Measure measure) {
    long from = measure.from().toMillis();
    long until = measure.until().toMillis();
    List<Measurement> pings =
        flows.stream()
            .filter(
                flow ->
                    flow.result().outageMs() != null
                        && flow.result().startMs() < until
                        && flow.result().startMs() + flow.result().forMs() > from)
            .toList();
    double[] gaps =
        pings.stream()
            .flatMap(ping -> ping.gaps().stream())
            .filter(gap -> gap.fromMs() < until && gap.fromMs() + gap.outageMs() >= from)
            .mapToDouble(Gap::outageMs)
            .toArray();
    return pings.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(gaps.length == 0 ? 0 : Quantiles.of(gaps, quantile));
  }

  /** The series whose means add up to the figure. */
  private static List<Stream<Interval>> parts(Measure.Subject subject, Plan plan, Series series) {
    if (subject instanceof Measure.LinkThroughput throughput) {
      return throughput.links().stream().map(link -> delivered(link, plan, series)).toList();
    }
    if (subject instanceof Measure.Occupancy occupancy) {
      return List.of(
          series.radios().stream()
              .filter(each -> new Radio(each.node(), each.channel()).equals(occupancy.radio()))
              .flatMap(each -> each.samples().stream())
              .map(sample -> new Interval(sample.atMs(), sample.forMs(), sample.occupancy())));
    }
    return List.of(
        series.telemetry().getOrDefault(((Measure.CpuLoad) subject).node(), List.of()).stream()
            .map(sample -> new Interval(sample.atMs(), sample.forMs(), sample.cpu())));
  }

  private static Stream<Interval> delivered(LinkReference link, Plan plan, Series series) {
    return Stream.ofNullable(series.links().get(plan.links().get(link.index()).name()))
        .flatMap(both -> (link.flipped() ? both.reverse() : both.forward()).stream())
        .map(
            sample -> new Interval(sample.atMs(), sample.forMs(), (double) sample.throughputBps()));
  }

  /** An interval counts for as much of it as lies in the window. */
  private static OptionalDouble mean(Stream<Interval> intervals, Measure measure) {
    double sum = 0;
    long covered = 0;
    for (Interval interval : intervals.toList()) {
      long overlap =
          Math.min(interval.atMs() + interval.forMs(), measure.until().toMillis())
              - Math.max(interval.atMs(), measure.from().toMillis());
      if (overlap > 0 && interval.value() != null) {
        sum += overlap * interval.value();
        covered += overlap;
      }
    }
    return covered == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / covered);
  }
}
