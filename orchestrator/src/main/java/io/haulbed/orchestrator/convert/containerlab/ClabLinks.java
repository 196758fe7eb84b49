package io.haulbed.orchestrator.convert.containerlab;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.convert.Draft;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.reader.Suggestions;
import io.haulbed.orchestrator.reader.source.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads {@code topology.links}, in the brief and the extended format. */
final class ClabLinks {
  private static final List<String> CABLES = List.of("veth", "veth-stitch");
  private static final List<String> TYPES =
      List.of(
          "veth", "veth-stitch", "host", "mgmt-net", "macvlan", "vxlan", "vxlan-stitch", "dummy");
  private static final Set<String> OUTSIDE = Set.of("host", "mgmt-net", "macvlan");
  private static final String LEAVES = "links that do not join two nodes of the lab";
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final int MAX_MTU = 9000;

  /** A node's interface, with the keys that have not found a place yet. */
  record Plug(String node, String device, Map<String, Value> settings) {
    String label() {
      return node + ":" + device;
    }
  }

  private record Cable(Plug a, Plug b, Map<String, Object> values) {}

  private final Map<String, ClabNode> nodes;
  private final Omissions omissions;
  private final List<Cable> cables = new ArrayList<>();
  private final Map<String, TreeMap<String, Plug>> plugsByNode = new HashMap<>();

  ClabLinks(Map<String, ClabNode> nodes, Omissions omissions) {
    this.nodes = nodes;
    this.omissions = omissions;
  }

  void read(Value link) {
    Map<String, Value> keys = Shapes.map(link, "a link");
    String type = Shapes.text(keys.remove("type"), "type");
    if (!type.isEmpty() && !CABLES.contains(type)) {
      if (!TYPES.contains(type)) {
        throw link.invalid("unknown link type " + quote(type) + Suggestions.hint(type, TYPES));
      }
      omissions.add(LEAVES, plug(keys.getOrDefault("endpoint", link)).label() + " (" + type + ")");
      return;
    }
    List<Plug> ends =
        Shapes.list(keys.remove("endpoints"), "endpoints").stream().map(this::plug).toList();
    if (ends.size() != 2) {
      throw link.invalid("a link needs two endpoints, as in endpoints: [\"a:eth1\", \"b:eth1\"]");
    }
    String label = ends.get(0).label() + "--" + ends.get(1).label();
    if (ends.stream()
        .map(end -> nodes.get(end.node()))
        .anyMatch(n -> n == null || n.isTheMachine())) {
      omissions.add(LEAVES, label);
      return;
    }
    for (Plug end : ends) {
      if (plugsByNode.computeIfAbsent(end.node(), n -> new TreeMap<>()).put(order(end), end)
          != null) {
        throw link.invalid(end.label() + " is the end of two links");
      }
    }
    List<Value> addresses = Shapes.list(keys.remove("ipv4"), "ipv4");
    if (addresses.size() > 2) {
      throw link.invalid("ipv4 has more addresses than the link has ends");
    }
    for (int i = 0; i < addresses.size(); i++) {
      if (!Shapes.text(addresses.get(i), "an address").isEmpty()) {
        ends.get(i).settings().putIfAbsent("ipv4", addresses.get(i));
      }
    }
    cables.add(new Cable(ends.get(0), ends.get(1), mtu(keys, label)));
    keys.keySet().forEach(key -> omissions.add("link key " + key, label));
  }

  /** A node's interfaces, in the order of their names. */
  List<Plug> plugsOf(String node) {
    return List.copyOf(plugsByNode.getOrDefault(node, new TreeMap<>()).values());
  }

  /** Adds the links, once the nodes have taken their addresses from them. */
  void addTo(Draft draft) {
    Map<String, Integer> ports = new HashMap<>();
    for (TreeMap<String, Plug> plugs : plugsByNode.values()) {
      int port = 0;
      for (Plug plug : plugs.values()) {
        ports.put(plug.label(), ++port);
      }
    }
    for (Cable cable : cables) {
      draft.add(
          new Draft.Link(
              end(cable.a(), ports),
              end(cable.b(), ports),
              new LinkedHashMap<>(cable.values()),
              new LinkedHashMap<>(cable.values())));
    }
  }

  private Draft.End end(Plug plug, Map<String, Integer> ports) {
    plug.settings().keySet().forEach(key -> omissions.add("endpoint key " + key, plug.label()));
    return new Draft.End(plug.node(), ports.getOrDefault(plug.label(), 0), plug.device());
  }

  private Map<String, Object> mtu(Map<String, Value> keys, String label) {
    Value value = keys.remove("mtu");
    if (value == null || value.isNull()) {
      omissions.add("containerlab's default MTU of 9500; links with no mtu have 1500");
      return Map.of();
    }
    if (!NUMBER.matcher(Shapes.text(value, "mtu")).matches()) {
      throw value.invalid("mtu must be a whole number, not " + value.describe());
    }
    int mtu = Integer.parseInt(value.asText());
    if (mtu > MAX_MTU) {
      omissions.add("mtu " + mtu + ", which is now " + MAX_MTU, label);
    }
    return Map.of("mtu", Math.min(mtu, MAX_MTU));
  }

  private Plug plug(Value value) {
    Plug plug;
    if (value instanceof Value.Mapping) {
      Map<String, Value> keys = Shapes.map(value, "an endpoint");
      String node = Shapes.text(keys.remove("node"), "node");
      plug = new Plug(node, Shapes.text(keys.remove("interface"), "interface"), keys);
    } else {
      String[] parts = Shapes.text(value, "an endpoint").split(":", 2);
      plug = new Plug(parts[0], parts.length == 2 ? parts[1] : "", new LinkedHashMap<>());
    }
    if (plug.node().isEmpty() || plug.device().isEmpty()) {
      throw value.invalid("an endpoint needs a node and an interface, as in \"a:eth1\"");
    }
    if (!nodes.containsKey(plug.node()) && !OUTSIDE.contains(plug.node())) {
      throw value.invalid(
          "there is no node " + quote(plug.node()) + Suggestions.hint(plug.node(), nodes.keySet()));
    }
    return plug;
  }

  /** Pads the numbers in an interface's name, so that eth2 sorts before eth10. */
  private static String order(Plug plug) {
    return NUMBER
        .matcher(plug.device())
        .replaceAll(digits -> "0".repeat(9 - digits.group().length()) + digits.group());
  }
}
