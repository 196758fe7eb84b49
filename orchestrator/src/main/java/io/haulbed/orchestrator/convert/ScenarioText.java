package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.convert.Draft.Flow;
import io.haulbed.orchestrator.convert.Draft.Link;
import io.haulbed.orchestrator.convert.Draft.Node;
import io.haulbed.orchestrator.scenario.NodeKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes a fitted draft as a scenario, in the shortest forms that mean the same. */
final class ScenarioText {
  private static final int WIDTH = 100;
  private static final String SHARED = "<<: *link";

  private ScenarioText() {}

  static String of(Draft draft) {
    Map<String, Object> defaults = defaults(draft);
    List<String> links = draft.links.stream().map(link -> link(draft, link, defaults)).toList();
    List<String> lines = new ArrayList<>(List.of("name: " + Yaml.of(draft.name)));
    if (!draft.control.isEmpty()) {
      lines.add("control: " + Yaml.of(draft.control));
    }
    List<String> nodes = draft.nodes.values().stream().map(ScenarioText::node).toList();
    String oneLine = "nodes: {" + String.join(", ", nodes) + "}";
    lines.addAll(oneLine.length() <= WIDTH ? List.of(oneLine) : block("nodes", nodes));
    if (!defaults.isEmpty()) {
      boolean shared = links.stream().anyMatch(link -> link.contains(SHARED));
      lines.add("defaults:");
      lines.add("  link: " + (shared ? "&link " : "") + Yaml.of(defaults));
    }
    lines.addAll(block("links", links));
    lines.addAll(block("traffic", draft.flows.stream().map(ScenarioText::flow).toList()));
    return Omissions.comment("Imported from " + draft.origin)
        + draft.omissions.asComment()
        + "\n"
        + String.join("\n", lines)
        + "\n";
  }

  static String kind(Node node) {
    return node.kind().name().toLowerCase(Locale.ROOT);
  }

  static String endpoints(Link link) {
    return "endpoints: " + Yaml.of(List.of(link.a().node(), link.b().node()));
  }

  static String flow(Flow flow) {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("type", flow.type());
    values.put("from", flow.from());
    values.put("to", flow.to());
    values.putAll(flow.values());
    return Yaml.members(Map.of(flow.name(), values));
  }

  private static List<String> block(String key, List<String> items) {
    List<String> lines = new ArrayList<>(items.isEmpty() ? List.of() : List.of(key + ":"));
    items.forEach(item -> lines.add("  " + item));
    return lines;
  }

  private static String node(Node node) {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("kind", kind(node));
    values.putAll(node.values());
    // hN and sN get their number unasked.
    String name = node.name();
    if (node.kind() == NodeKind.HOST && name.matches("h[1-9]\\d{0,3}")) {
      int number = Integer.parseInt(name.substring(1));
      values.remove("ip", "10.0." + number / 256 + "." + number % 256 + "/8");
    } else if (name.matches("s[1-9]\\d{0,3}")) {
      values.remove("dpid", name.substring(1));
    }
    return Yaml.members(Map.of(name, values.size() == 1 ? kind(node) : values));
  }

  private static String link(Draft draft, Link link, Map<String, Object> defaults) {
    List<String> parts = new ArrayList<>(List.of(endpoints(link)));
    Map<String, Object> both = common(link.forward(), link.reverse());
    Map<String, Object> values = both;
    if (!defaults.isEmpty() && both.entrySet().containsAll(defaults.entrySet())) {
      if (joinsSwitches(draft, link)) {
        values = without(both, defaults);
      } else if (defaults.size() > 1) {
        // The defaults do not reach a host's link by themselves.
        parts.add(SHARED);
        values = without(both, defaults);
      }
    }
    Map<String, Object> own = new LinkedHashMap<>(values);
    own.put("forward", without(link.forward(), both));
    own.put("reverse", without(link.reverse(), both));
    own.values().removeIf(Map.of()::equals);
    if (!own.isEmpty()) {
      parts.add(Yaml.members(own));
    }
    return "- " + (parts.size() == 1 ? parts.get(0) : "{" + String.join(", ", parts) + "}");
  }

  /** What all links between switches have in common. */
  private static Map<String, Object> defaults(Draft draft) {
    return draft.links.stream()
        .filter(link -> joinsSwitches(draft, link))
        .map(link -> common(link.forward(), link.reverse()))
        .reduce(ScenarioText::common)
        .orElse(Map.of());
  }

  private static boolean joinsSwitches(Draft draft, Link link) {
    return link.ends().stream().noneMatch(draft::isHost);
  }

  private static Map<String, Object> common(Map<String, Object> one, Map<String, Object> other) {
    Map<String, Object> common = new LinkedHashMap<>(one);
    common.entrySet().retainAll(other.entrySet());
    return common;
  }

  private static Map<String, Object> without(Map<String, Object> all, Map<String, Object> some) {
    Map<String, Object> rest = new LinkedHashMap<>(all);
    rest.keySet().removeAll(some.keySet());
    return rest;
  }
}
