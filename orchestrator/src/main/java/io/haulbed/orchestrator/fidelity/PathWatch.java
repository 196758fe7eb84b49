package io.haulbed.orchestrator.fidelity;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.results.PathSample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Records each flow's path as it changes. Tracing takes time from the switches, so a settled path
 * is looked at again only when something has happened, and now and then.
 */
final class PathWatch {
  private static final Duration UNSETTLED_FOR = Duration.ofMillis(700);
  private static final Duration RECHECK_EVERY = Duration.ofSeconds(4);

  /**
   * With many flows and changes, looks are spaced out so that they take a small share of the time.
   */
  private static final int REST_PER_LOOK = 25;

  private final Lab lab;
  private final Map<String, List<PathSample>> samples = new LinkedHashMap<>();
  private final Map<String, Duration> checked = new HashMap<>();
  private final NavigableMap<Duration, PlannedEvent> disturbances = new TreeMap<>();
  private Duration restUntil = Duration.ZERO;
  private Duration lastLook = Duration.ZERO;
  private int knownDetections;
  private Duration lastDetection = UNSETTLED_FOR.negated();

  PathWatch(Lab lab) {
    this.lab = lab;
    lab.plan().flows().forEach(flow -> samples.put(flow.name(), new ArrayList<>()));
    lab.plan().events().stream()
        .filter(event -> !(event.action() instanceof Action.Impair))
        .forEach(event -> disturbances.put(event.at(), event));
    lab.gauges().prepareRoutes();
    knownDetections = lab.detections(0).size();
  }

  void look(Duration now) {
    if (now.compareTo(restUntil) < 0) {
      return;
    }
    boolean first = checked.isEmpty();
    long start = System.nanoTime();
    traceDueFlows(now);
    // The first look is slow only because its code is being loaded.
    restUntil = first ? now : now.plusNanos(REST_PER_LOOK * (System.nanoTime() - start));
  }

  private void traceDueFlows(Duration now) {
    List<Detection> news = lab.detections(knownDetections);
    knownDetections += news.size();
    if (news.stream().anyMatch(each -> !each.isSample())) {
      lastDetection = now;
    }
    Duration recently = lastLook.minus(UNSETTLED_FOR);
    lastLook = now;
    boolean unsettled =
        lastDetection.compareTo(recently) > 0 || !disturbances.subMap(recently, now).isEmpty();
    for (PlannedFlow flow : lab.plan().flows()) {
      List<PathSample> path = requireNonNull(samples.get(flow.name()));
      boolean started = flow.start().compareTo(now) < 0;
      boolean active = started && now.compareTo(flow.end()) < 0;
      boolean due =
          path.isEmpty()
              || unsettled
              || !path.get(path.size() - 1).complete()
              || now.minus(checked.getOrDefault(flow.name(), now)).compareTo(RECHECK_EVERY) >= 0;
      if (due && (active || (started && path.isEmpty()))) {
        trace(flow, path, now);
      }
    }
  }

  Map<String, List<PathSample>> samples() {
    return samples;
  }

  private void trace(PlannedFlow flow, List<PathSample> earlier, Duration now) {
    checked.put(flow.name(), now);
    Gauges.Route route = lab.gauges().route(flow);
    List<String> links = route.links().stream().map(PlannedLink::name).toList();
    if (earlier.isEmpty() || !earlier.get(earlier.size() - 1).links().equals(links)) {
      earlier.add(new PathSample(now.toMillis(), route.nodes(), links, route.complete()));
    }
  }
}
