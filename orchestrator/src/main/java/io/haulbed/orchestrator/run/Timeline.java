package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.results.TimelineEntry;
import io.haulbed.orchestrator.traffic.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records what happened in a run, at the time that it really happened. */
final class Timeline {
  private final Clock clock;
  private final Progress progress;
  private final Consumer<Happening> onPlanned;
  private final List<TimelineEntry> entries = new ArrayList<>();
  private int knownDetections;
  private volatile @Nullable TimelineEntry standing;

  Timeline(Clock clock, Progress progress, Consumer<Happening> onPlanned) {
    this.onPlanned = onPlanned;
    this.clock = clock;
    this.progress = progress;
  }

  void addPlanned(Happening happening, PlannedEvent event) {
    Map<String, Object> details = new LinkedHashMap<>(happening.details());
    if (event.origin() != PlannedEvent.Origin.LISTED) {
      details.put("origin", event.origin().name().toLowerCase(Locale.ROOT));
    }
    add(happening.nanos(), happening.type(), event.at().toMillis(), details);
    // A trace or a move has too many steps to read.
    if (event.origin() == PlannedEvent.Origin.LISTED
        || !(event.action() instanceof Action.Impair)) {
      announce(clock.at(happening.nanos()), happening.summary());
      onPlanned.accept(happening);
    }
  }

  /** Notes that something planned is happening only now, which the run's trust depends on. */
  void addLate(String type, Duration planned) {
    add(System.nanoTime(), type, planned.toMillis(), Map.of());
  }

  void addUnplanned(Happening happening) {
    add(happening.nanos(), happening.type(), null, happening.details());
    announce(clock.at(happening.nanos()), happening.summary());
  }

  /**
   * Adds what the controller and the agents have noticed since the clock started, each only once.
   */
  void addDetections(Lab lab, Duration until) {
    for (Detection detection : lab.detections(knownDetections)) {
      knownDetections++;
      Duration at = clock.at(detection.nanos());
      if (at.isNegative() && detection.isStanding()) {
        standing = new TimelineEntry(0, detection.type(), null, detection.details());
      } else if (!at.isNegative() && at.compareTo(until) <= 0) {
        add(detection.nanos(), detection.type(), null, detection.details());
        if (detection.type().equals(Detection.MODE)) {
          announce(
              at, detection.details().get("node") + " is now " + detection.details().get("mode"));
        } else if (Objects.equals(detection.details().get("moved"), true)) {
          announce(at, describeMove(detection.details()));
        }
      }
    }
  }

  private static String describeMove(Map<String, Object> decision) {
    Object flow = decision.getOrDefault("flow", decision.get("from") + " to " + decision.get("to"));
    return flow + " moves to " + decision.get("path") + ": " + decision.get("reason");
  }

  private void announce(Duration time, String summary) {
    progress.say(String.format(Locale.ROOT, "%8.3fs  %s", time.toNanos() / 1e9, summary));
  }

  synchronized List<TimelineEntry> entries() {
    return Stream.concat(Stream.ofNullable(standing), entries.stream())
        .sorted(Comparator.comparingLong(TimelineEntry::atMs))
        .toList();
  }

  private synchronized void add(
      long nanos, String type, @Nullable Long plannedMs, Map<String, Object> details) {
    entries.add(new TimelineEntry(clock.at(nanos).toMillis(), type, plannedMs, details));
  }
}
