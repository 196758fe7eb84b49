package io.haulbed.orchestrator.convert.containerlab;

import io.haulbed.orchestrator.reader.source.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A node with all that it inherits.
 *
 * @param settings the keys that are not resolved into the other parts
 */
record ClabNode(
    String name,
    String kind,
    Map<String, Value> settings,
    List<String> exec,
    Map<String, String> environment) {
  private static final Set<String> BRIDGES = Set.of("bridge", "ovs-bridge");
  private static final Set<String> COMPUTERS =
      Set.of(
          "",
          "linux",
          "ext-container",
          "k8s-kind",
          "generic_vm",
          "freebsd",
          "openbsd",
          "ostinato",
          "spirent_stc",
          "keysight_ixia-c-one");
  private static final Pattern ROUTER_IMAGE =
      Pattern.compile("(?i)(?<![a-z])(frr|quagga|bird|gobgp|openbgpd|holo|vyos|srlinux|ceos)");

  /** Resolves a node's keys. Its own win over its group's, its kind's and the defaults. */
  static ClabNode of(String name, Value value, Map<String, Value> topology) {
    Map<String, Value> own = Shapes.map(value, "node " + name);
    Map<String, Value> defaults = Shapes.map(topology.get("defaults"), "defaults");
    String kind =
        first(
            "kind",
            List.of(
                own,
                entry(topology, "groups", first("group", List.of(own))),
                entry(topology, "groups", first("group", List.of(defaults))),
                defaults));
    Map<String, Value> ofKind = entry(topology, "kinds", kind);
    Map<String, Value> ofGroup =
        entry(topology, "groups", first("group", List.of(own, ofKind, defaults)));
    Map<String, Value> settings = new LinkedHashMap<>();
    List<String> exec = new ArrayList<>();
    Map<String, String> environment = new LinkedHashMap<>();
    for (Map<String, Value> layer : List.of(defaults, ofKind, ofGroup, own)) {
      layer.values().removeIf(Value::isNull);
      settings.putAll(layer);
      Shapes.list(layer.get("exec"), "exec").forEach(line -> exec.add(Shapes.text(line, "exec")));
      Shapes.map(layer.get("env"), "env")
          .forEach((key, text) -> environment.put(key, Shapes.text(text, key)));
    }
    Stream.of("kind", "exec", "env").forEach(settings::remove);
    if (!ofGroup.isEmpty()) {
      settings.remove("group");
    }
    return new ClabNode(name, kind, settings, exec, environment);
  }

  String image() {
    return Shapes.text(settings.get("image"), "image");
  }

  boolean isTheMachine() {
    return kind.equals("host");
  }

  boolean isBridge() {
    return BRIDGES.contains(kind);
  }

  /** Whether it is a network operating system, or Linux with a routing daemon's image. */
  boolean isRouter() {
    return !isBridge() && (!COMPUTERS.contains(kind) || ROUTER_IMAGE.matcher(image()).find());
  }

  private static Map<String, Value> entry(Map<String, Value> topology, String table, String key) {
    return Shapes.map(Shapes.map(topology.get(table), table).get(key), table + "." + key);
  }

  private static String first(String key, List<Map<String, Value>> layers) {
    return layers.stream()
        .map(layer -> Shapes.text(layer.get(key), key))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }
}
