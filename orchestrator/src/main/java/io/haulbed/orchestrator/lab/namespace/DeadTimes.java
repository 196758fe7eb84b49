package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.PlannedLink;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * When each link was dead, so that the results can tell an agent's false alarms from its true ones.
 */
final class DeadTimes {
  /** How long a switch and an agent may take to act on what they have seen. */
  private static final Duration SLACK = Duration.ofMillis(500);

  private final Map<Endpoint, PlannedLink> linkAt = new HashMap<>();

  /** By link: from each time on, whether it was dead. */
  private final Map<PlannedLink, NavigableMap<Long, Boolean>> changes = new HashMap<>();

  DeadTimes(List<PlannedLink> links) {
    links.forEach(link -> Stream.of(link.a(), link.b()).forEach(end -> linkAt.put(end, link)));
  }

  synchronized void set(PlannedLink link, boolean dead) {
    NavigableMap<Long, Boolean> history = changes.computeIfAbsent(link, any -> new TreeMap<>());
    if (dead != (!history.isEmpty() && history.lastEntry().getValue())) {
      history.put(System.nanoTime(), dead);
    }
  }

  /** Adds to an alarm the link's name, and whether it was whole during all the silence reported. */
  synchronized Detection judge(Detection detection) {
    Map<String, Object> details = new LinkedHashMap<>(detection.details());
    PlannedLink link =
        detection.type().equals(Detection.ALARM) && details.get("port") instanceof Number port
            ? linkAt.get(new Endpoint(String.valueOf(details.get("node")), port.intValue()))
            : null;
    if (link == null) {
      return detection;
    }
    double silenceMs =
        details.get("detection_ms") instanceof Number millis ? millis.doubleValue() : 0;
    long since =
        detection.nanos()
            - Math.round(silenceMs * 1e6)
            - SLACK.plus(link.forward().delay()).plus(link.reverse().delay()).toNanos();
    NavigableMap<Long, Boolean> history = changes.getOrDefault(link, new TreeMap<>());
    Map.Entry<Long, Boolean> before = history.floorEntry(since);
    boolean wasDead =
        (before != null && before.getValue())
            || history.subMap(since, detection.nanos()).containsValue(true);
    details.put("name", link.name());
    details.put("false_alarm", !wasDead);
    return new Detection(detection.nanos(), detection.type(), details);
  }
}
