package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.run.Happening;
import io.haulbed.orchestrator.scenario.Node;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What has been done to a lab and what its control plane has noticed, for all its users. */
final class History {
  private static final Set<String> NOT_SHOWN = Set.of(Detection.SAMPLE, "agent-ready");

  /** Something that a user did, which a scenario can do again. */
  sealed interface Deed {
    long nanos();
  }

  /** A change to links. */
  record OnLinks(long nanos, Action action) implements Deed {}

  /** Any other event, with the keys that it has in a scenario. */
  record Event(long nanos, ObjectNode keys) implements Deed {}

  /** A flow, with the keys that it has in a scenario. */
  record Traffic(long nanos, Duration length, ObjectNode keys) implements Deed {}

  private record Line(long nanos, String who, String text) {}

  private final Lab lab;
  private final long start = System.nanoTime();
  private final List<Line> lines = new ArrayList<>();
  private final List<Deed> deeds = new ArrayList<>();
  private final Set<String> stopped = new HashSet<>();
  private final Map<String, Object> modes = new HashMap<>();
  private int knownDetections;

  History(Lab lab) {
    this.lab = lab;
  }

  synchronized void add(Happening happening, String who) {
    String node = String.valueOf(happening.details().get("node"));
    if (happening.type().equals("stop")) {
      stopped.add(node);
    } else if (happening.type().equals("start")) {
      stopped.remove(node);
    }
    say(happening.nanos(), who, happening.summary());
  }

  synchronized void say(long nanos, String who, String text) {
    // One user's text must not steer another's terminal.
    lines.add(new Line(nanos, who, text.replaceAll("\\p{Cc}", " ")));
  }

  synchronized void add(Deed deed) {
    deeds.add(deed);
  }

  synchronized List<Deed> deeds() {
    return deeds.stream().sorted(Comparator.comparingLong(deed -> deed.nanos() - start)).toList();
  }

  synchronized boolean isStopped(String node) {
    return stopped.contains(node);
  }

  /** What a node's agent last said its mode was. */
  synchronized Optional<String> mode(String node) {
    catchUp();
    return Optional.ofNullable(modes.get(node)).map(Object::toString);
  }

  /** The timeline's lines, less the first so many. */
  synchronized List<String> timeline(int known) {
    catchUp();
    return lines.stream()
        .skip(known)
        .sorted(Comparator.comparingLong(line -> line.nanos() - start))
        .map(
            line ->
                String.format(
                    Locale.ROOT,
                    "%9.3fs  %s  (%s)",
                    (line.nanos() - start) / 1e9,
                    line.text(),
                    line.who()))
        .toList();
  }

  private void catchUp() {
    for (Detection detection : lab.detections(knownDetections)) {
      knownDetections++;
      Map<String, Object> details = detection.details();
      boolean ofAgent = details.containsKey("mode");
      if (ofAgent) {
        modes.put(String.valueOf(details.get("node")), details.get("mode"));
      }
      if (detection.nanos() - start >= 0 && !NOT_SHOWN.contains(detection.type())) {
        String values =
            new TreeMap<>(details)
                .entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
        say(
            detection.nanos(),
            ofAgent ? "agent" : Node.CONTROLLER,
            detection.type() + " " + values);
      }
    }
  }
}
