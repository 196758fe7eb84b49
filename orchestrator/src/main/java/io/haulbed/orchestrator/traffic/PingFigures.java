package io.haulbed.orchestrator.traffic;

import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.results.FlowSample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Loss, round trips and outage of the probes that left within a flow's time. */
final class PingFigures {
  private static final long SHORTEST_SAMPLE_MS = 250;

  private PingFigures() {}

  static long plannedProbes(PlannedFlow flow) {
    return Math.max(1, -Math.floorDiv(-flow.length().toNanos(), flow.interval().toNanos()));
  }

  static Measurement of(PlannedFlow flow, Duration end, PingReport report) {
    double endMs = end.toNanos() / 1e6;
    // A probe sent after the end may not have had the time to come back.
    long last =
        report.sendTimes().entrySet().stream()
            .filter(probe -> probe.getValue() <= endMs)
            .mapToLong(Map.Entry::getKey)
            .max()
            .orElse(1);
    long sent =
        Math.min(
            plannedProbes(flow),
            report.sendTimes().higherKey(last) == null ? report.transmitted() : last);
    List<PingReport.Reply> replies =
        report.replies().stream().filter(reply -> reply.probe() <= sent).toList();
    Measurement.Builder figures = new Measurement.Builder(flow, end.minus(flow.start()));
    figures.sent = sent;
    figures.received = (long) replies.size();
    figures.duplicates = report.duplicates();
    figures.roundTripsMs = replies.stream().mapToDouble(PingReport.Reply::roundTrip).toArray();
    DoubleStream.of(figures.roundTripsMs).average().ifPresent(mean -> figures.rttAvgMs = mean);
    figures.outageMs = outage(flow, endMs, replies);
    figures.gaps = gaps(flow, endMs, sent, replies);
    figures.samples.addAll(samples(flow, sent, replies, report.sendTimes()));
    return figures.build();
  }

  /**
   * The longest gap between replies, less one interval. Gaps at the start and the end count too.
   */
  private static double outage(PlannedFlow flow, double endMs, List<PingReport.Reply> replies) {
    double startMs = flow.start().toNanos() / 1e6;
    if (replies.isEmpty()) {
      return endMs - startMs;
    }
    double interval = flow.interval().toNanos() / 1e6;
    // The first gap ends when the first answered probe left, so that a long round trip is no
    // outage.
    PingReport.Reply first = replies.get(0);
    double longest =
        first.probe() == 1 ? 0 : Math.max(0, first.arrival() - first.roundTrip() - startMs);
    for (int i = 1; i < replies.size(); i++) {
      longest =
          Math.max(longest, replies.get(i).arrival() - replies.get(i - 1).arrival() - interval);
    }
    PingReport.Reply last = replies.get(replies.size() - 1);
    return last.probe() == plannedProbes(flow)
        ? longest
        : Math.max(longest, endMs - last.arrival() - interval);
  }

  private static List<Gap> gaps(
      PlannedFlow flow, double endMs, long sent, List<PingReport.Reply> replies) {
    double interval = flow.interval().toNanos() / 1e6;
    List<Gap> gaps = new ArrayList<>();
    double startMs = flow.start().toNanos() / 1e6;
    double since = startMs;
    long newest = 0;
    Set<Long> answered = replies.stream().map(PingReport.Reply::probe).collect(Collectors.toSet());
    for (PingReport.Reply reply : replies) {
      // A probe that was only overtaken is not lost.
      if (!LongStream.range(newest + 1, reply.probe()).allMatch(answered::contains)) {
        gaps.add(
            new Gap(
                since,
                Math.max(
                    0, reply.arrival() - since - (newest == 0 ? reply.roundTrip() : interval))));
      }
      newest = Math.max(newest, reply.probe());
      since = reply.arrival();
    }
    if (newest < sent) {
      gaps.add(new Gap(since, Math.max(0, endMs - since - (newest == 0 ? 0 : interval))));
    }
    return gaps;
  }

  private static List<FlowSample> samples(
      PlannedFlow flow,
      long sent,
      List<PingReport.Reply> replies,
      NavigableMap<Long, Double> sendTimes) {
    long intervalMs = flow.interval().toMillis();
    long width = Math.max(SHORTEST_SAMPLE_MS, intervalMs);
    long startMs = flow.start().toMillis();
    Map<Long, Double> roundTrips =
        replies.stream()
            .collect(
                Collectors.toMap(
                    PingReport.Reply::probe, PingReport.Reply::roundTrip, (one, again) -> one));
    Map<Long, List<Long>> buckets = new TreeMap<>();
    double leftAt = (double) startMs - intervalMs;
    for (long probe = 1; probe <= sent; probe++) {
      leftAt = sendTimes.getOrDefault(probe, leftAt + intervalMs);
      buckets
          .computeIfAbsent(Math.max(0, (long) (leftAt - startMs) / width), key -> new ArrayList<>())
          .add(probe);
    }
    List<FlowSample> samples = new ArrayList<>();
    buckets.forEach(
        (bucket, probes) -> {
          DoubleSummaryStatistics answered =
              probes.stream()
                  .map(roundTrips::get)
                  .filter(Objects::nonNull)
                  .mapToDouble(Double::doubleValue)
                  .summaryStatistics();
          Double mean = answered.getCount() == 0 ? null : Measurement.micros(answered.getAverage());
          samples.add(
              new FlowSample(
                  startMs + bucket * width,
                  width,
                  null,
                  (long) probes.size(),
                  answered.getCount(),
                  null,
                  mean));
        });
    return samples;
  }
}
