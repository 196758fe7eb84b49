package io.haulbed.orchestrator.study;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.wan.Regrouping;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.scenario.RandomStreams;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * SoftMoW's figure 12: the handovers between regions, with the first borders and with those that
 * the root optimizes. Each round goes by the window before it, and is judged on the one after.
 */
final class HandoverStudy implements Study {
  private static final Output FIXED = count("fixed-handovers");
  private static final Output OPTIMIZED = count("optimized-handovers");
  private static final Output REDUCTION = new Output("reduction", Figure.Unit.RATIO, Better.HIGHER);
  private static final Output BUSIEST = count("busiest-window");
  private static final Output QUIETEST = count("quietest-window");
  private static final Output LOAD_SHIFT =
      new Output("load-shift", Figure.Unit.RATIO, Better.LOWER);
  private static final Output GROUPS = count("groups");
  private static final Output MOVES = count("moves");

  /** Which of a region's loads within its first borders the bounds are a share of. */
  private enum Reference {
    WINDOW,
    EXTREMES
  }

  private record Rules(
      int regions, int groupSize, long minutes, double share, Reference reference) {}

  @Override
  public String name() {
    return "handovers";
  }

  @Override
  public List<Output> outputs() {
    return List.of(FIXED, OPTIMIZED, REDUCTION, BUSIEST, QUIETEST, LOAD_SHIFT, GROUPS, MOVES);
  }

  @Override
  public boolean needsNetwork() {
    return false;
  }

  @Override
  public Function<Plan, Map<Output, Double>> configure(StudySettings settings) {
    Duration period = settings.time("period", Duration.ofHours(3));
    Rules rules =
        new Rules(
            settings.integer("regions", 2, 64, 4),
            settings.integer("group-size", 1, 100, 6),
            period.toMinutes(),
            settings.ratio("load-bounds", new Ratio(0.3)).value(),
            settings.choice("bounds-of", Reference.WINDOW));
    int stations = settings.integer("stations", 10, 5000, 1000);
    int hours = settings.integer("hours", 1, 168, 48);
    List<CellTrace.Count> given =
        settings.table("trace", List.of("minute", "from", "to", "count"), CellTrace::read);
    settings.require(period.toMinutes() >= 1, "period", "must be a minute or more");
    long minutes = Math.max(1, period.toMinutes());
    long windows =
        given.isEmpty()
            ? 1 + 60L * (hours - 1) / minutes
            : given.stream().map(count -> count.minute() / minutes).distinct().count();
    settings.require(
        windows >= 2,
        "period",
        "the trace lies within one period, and a round is judged on the next; shorten the period");
    return plan ->
        replay(
            given.isEmpty()
                ? CellTrace.synthetic(stations, hours, RandomStreams.of(plan.seed(), "cells"))
                : given,
            rules);
  }

  private static Map<Output, Double> replay(List<CellTrace.Count> stations, Rules rules) {
    Map<String, String> groups = StationGroups.infer(stations, rules.groupSize());
    List<CellTrace.Count> trace =
        stations.stream()
            .map(
                count ->
                    new CellTrace.Count(
                        count.minute(),
                        requireNonNull(groups.get(count.from())),
                        groups.getOrDefault(count.to(), ""),
                        count.count()))
            .toList();
    RegionMap map = new RegionMap(trace, rules.regions());
    Collection<List<CellTrace.Count>> windows =
        trace.stream()
            .collect(
                Collectors.groupingBy(
                    count -> count.minute() / rules.minutes(), TreeMap::new, Collectors.toList()))
            .values();
    List<Map<String, Double>> firstLoads =
        windows.stream().map(window -> RegionMap.loads(window, map::firstRegion)).toList();
    DoubleSummaryStatistics fixed = new DoubleSummaryStatistics();
    DoubleSummaryStatistics optimized = new DoubleSummaryStatistics();
    DoubleSummaryStatistics perMinute = new DoubleSummaryStatistics();
    CellTrace.Span span = CellTrace.Span.of(trace);
    double shift = 0;
    int moves = 0;
    for (List<CellTrace.Count> window : windows) {
      double crossing = between(window, map::firstRegion);
      long start = window.get(0).minute() / rules.minutes() * rules.minutes();
      fixed.accept(crossing);
      perMinute.accept(crossing / (double) span.within(start, start + rules.minutes()));
      optimized.accept(between(window, map::region));
      Map<String, Double> first = RegionMap.loads(window, map::firstRegion);
      Map<String, Double> present = RegionMap.loads(window, map::region);
      for (Map.Entry<String, Double> load : first.entrySet()) {
        shift =
            Math.max(
                shift,
                Math.abs(present.getOrDefault(load.getKey(), 0.0) - load.getValue())
                    / Math.max(1, load.getValue()));
      }
      if (fixed.getCount() < windows.size()) {
        moves +=
            map.optimize(
                window,
                bounds(
                    map,
                    rules.reference() == Reference.WINDOW ? List.of(first) : firstLoads,
                    rules.share()));
      }
    }
    double minutes = (double) (span.end() - span.start());
    return Map.of(
        FIXED,
        fixed.getSum() / minutes,
        OPTIMIZED,
        optimized.getSum() / minutes,
        REDUCTION,
        fixed.getSum() == 0 ? 0 : 1 - optimized.getSum() / fixed.getSum(),
        BUSIEST,
        perMinute.getMax(),
        QUIETEST,
        perMinute.getMin(),
        LOAD_SHIFT,
        shift,
        GROUPS,
        (double) Set.copyOf(groups.values()).size(),
        MOVES,
        (double) moves);
  }

  private static Map<String, Regrouping.Bounds> bounds(
      RegionMap map, List<Map<String, Double>> loads, double share) {
    Map<String, Regrouping.Bounds> bounds = new HashMap<>();
    for (String region : map.regions()) {
      DoubleSummaryStatistics load =
          loads.stream()
              .mapToDouble(window -> window.getOrDefault(region, 0.0))
              .summaryStatistics();
      bounds.put(
          region, new Regrouping.Bounds(load.getMin() * (1 - share), load.getMax() * (1 + share)));
    }
    return bounds;
  }

  private static double between(List<CellTrace.Count> window, Function<String, String> region) {
    return window.stream()
        .filter(
            count ->
                count.isHandover() && !region.apply(count.from()).equals(region.apply(count.to())))
        .mapToDouble(CellTrace.Count::count)
        .sum();
  }

  private static Output count(String name) {
    return new Output(name, Figure.Unit.COUNT, Better.LOWER);
  }
}
