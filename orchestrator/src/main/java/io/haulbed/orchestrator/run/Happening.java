package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Quantities;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What an action did to a lab.
 *
 * @param nanos the {@link System#nanoTime()} at which it took effect
 * @param details the keys for its entry in the timeline
 * @param summary a few words for the terminal
 */
public record Happening(long nanos, String type, Map<String, Object> details, String summary) {
  /** Carries out any action but those that start a program, which a run must also end. */
  public static Happening of(Action action, Lab lab) {
    if (action instanceof Action.Break cut) {
      return onLinks(
          lab.breakLinks(cut.links(), cut.silent()),
          "break",
          cut.links(),
          Map.of("silent", cut.silent()),
          cut.silent() ? " silently" : "");
    }
    if (action instanceof Action.Restore restore) {
      return onLinks(lab.restoreLinks(restore.links()), "restore", restore.links(), Map.of(), "");
    }
    if (action instanceof Action.Impair impair) {
      return ofChanges(lab.impair(impair.changes()), impair.changes());
    }
    if (action instanceof Action.ImpairController impair) {
      long nanos = lab.impairController(impair.loss());
      Map<String, Object> values = Map.of("control-loss", Quantities.format(impair.loss()));
      return new Happening(
          nanos,
          "impair",
          new TreeMap<>(Map.of("node", Node.CONTROLLER, "set", values)),
          "impair the controller's link " + words(values));
    }
    if (action instanceof Action.Stop stop) {
      return onNode(lab.stopNode(stop.target()), "stop", stop.target());
    }
    if (action instanceof Action.Start start) {
      return onNode(lab.startNode(start.target()), "start", start.target());
    }
    if (action instanceof Action.Migrate move) {
      return new Happening(
          lab.migrate(move),
          "migrate",
          new TreeMap<>(Map.of("node", move.host(), "to", move.to())),
          "migrate " + move.host() + " to " + move.to());
    }
    if (action instanceof Action.OnRadios radio) {
      return RadioHappenings.of(radio, lab.radios());
    }
    throw new IllegalArgumentException("not a change to the lab: " + action);
  }

  /** What was done at one time, with an entry for each group of links that got the same values. */
  static List<Happening> byValues(long nanos, Action.Impair impair) {
    return impair.changes().stream()
        .collect(
            Collectors.groupingBy(Action.Change::change, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(alike -> ofChanges(nanos, alike))
        .toList();
  }

  private static Happening ofChanges(long nanos, List<Action.Change> changes) {
    Map<String, Object> values =
        changes.stream().findFirst().map(first -> values(first.change())).orElse(Map.of());
    return onLinks(
        nanos,
        "impair",
        changes.stream().map(Action.Change::link).toList(),
        Map.of("set", values),
        " " + words(values));
  }

  private static Happening onNode(long nanos, String type, String node) {
    return new Happening(nanos, type, Map.of("node", node), type + " " + node);
  }

  static Happening onLinks(
      long nanos, String type, List<PlannedLink> links, Map<String, Object> more, String suffix) {
    Map<String, Object> details = new LinkedHashMap<>();
    boolean onePair =
        links.stream().map(link -> Set.copyOf(link.endpoints())).distinct().count() == 1;
    if (onePair) {
      details.put("link", links.get(0).endpoints());
    }
    List<String> names = links.stream().map(PlannedLink::name).toList();
    details.put("names", names);
    details.putAll(more);
    return new Happening(
        nanos,
        type,
        details,
        type + " " + (onePair ? String.join(", ", names) : links.size() + " links") + suffix);
  }

  private static Map<String, Object> values(LinkChange change) {
    if (change.forward().equals(change.reverse())) {
      return Quantities.describe(change.forward());
    }
    Map<String, Object> both = new LinkedHashMap<>();
    both.put("forward", Quantities.describe(change.forward()));
    both.put("reverse", Quantities.describe(change.reverse()));
    both.values().remove(Map.of());
    return both;
  }

  private static String words(Map<?, ?> values) {
    return values.entrySet().stream()
        .map(
            entry ->
                entry.getKey()
                    + (entry.getValue() instanceof Map<?, ?> inner
                        ? " (" + words(inner) + ")"
                        : " " + entry.getValue()))
        .collect(Collectors.joining(", "));
  }
}
