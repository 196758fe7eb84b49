package io.haulbed.orchestrator.convert.mininet;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.reader.Suggestions;
import io.haulbed.orchestrator.reader.source.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The topologies that {@code mn --topo} knows, with Mininet 2.3's names and ports. */
final class BuiltInTopos {
  static final List<String> NAMES =
      List.of("minimal", "single", "reversed", "linear", "tree", "torus");

  /** A tree of fanout 1 is built by recursion, which in Mininet ends near this depth too. */
  private static final int MAX_DEPTH = 1000;

  private final Spec spec;
  private final Omissions omissions;
  private final Map<String, String> given = new LinkedHashMap<>();
  private final List<Topo.Node> hosts = new ArrayList<>();
  private final List<Topo.Node> switches = new ArrayList<>();
  private final List<Topo.Link> links = new ArrayList<>();
  private final Map<String, Integer> lastPort = new HashMap<>();

  private BuiltInTopos(Spec spec, Omissions omissions) {
    this.spec = spec;
    this.omissions = omissions;
  }

  static Topo build(Spec spec, Omissions omissions) {
    return new BuiltInTopos(spec, omissions).build();
  }

  private Topo build() {
    switch (spec.name()) {
      case "minimal" -> {
        takes();
        star(2, false);
      }
      case "single", "reversed" -> {
        takes("k");
        star(number("k", "2", 0), spec.name().equals("reversed"));
      }
      case "linear" -> {
        takes("k", "n");
        linear(number("k", "2", 1), number("n", "1", 0));
      }
      case "tree" -> {
        takes("depth", "fanout");
        int depth = number("depth", "1", 0);
        if (depth > MAX_DEPTH) {
          throw spec.invalid("depth can be at most " + MAX_DEPTH);
        }
        tree(depth, number("fanout", "2", 0));
      }
      case "torus" -> {
        takes("x", "y", "n");
        torus(number("x", "", 3), number("y", "", 3), number("n", "1", 0));
      }
      default -> throw spec.unknown(NAMES);
    }
    hosts.sort(Comparator.comparing(BuiltInTopos::numbersInName, Arrays::compare));
    return new Topo(spec.name(), hosts, switches, links);
  }

  private void star(int count, boolean reversed) {
    String centre = addSwitch("s1", Map.of());
    for (int i = 1; i <= count; i++) {
      links.add(new Topo.Link(addHost("h" + i), 0, centre, reversed ? count + 1 - i : i, Map.of()));
    }
  }

  private void linear(int length, int hostsEach) {
    for (int i = 1; i <= length; i++) {
      String name = addSwitch("s" + i, Map.of());
      for (int j = 1; j <= hostsEach; j++) {
        join(addHost(hostsEach == 1 ? "h" + i : "h" + j + name), name);
      }
      if (i > 1) {
        join(name, "s" + (i - 1));
      }
    }
  }

  private String tree(int depth, int fanout) {
    if (depth == 0) {
      return addHost("h" + (hosts.size() + 1));
    }
    String root = addSwitch("s" + (switches.size() + 1), Map.of());
    for (int i = 0; i < fanout; i++) {
      join(root, tree(depth - 1, fanout));
    }
    return root;
  }

  private void torus(int rows, int columns, int hostsEach) {
    for (int row = 1; row <= rows; row++) {
      for (int column = 1; column <= columns; column++) {
        String place = row + "x" + column;
        addSwitch("s" + place, Map.of("dpid", Integer.toHexString(row * 256 + column)));
        for (int i = 1; i <= hostsEach; i++) {
          join(addHost("h" + place + (hostsEach == 1 ? "" : "x" + i)), "s" + place);
        }
      }
    }
    for (int row = 1; row <= rows; row++) {
      for (int column = 1; column <= columns; column++) {
        String name = "s" + row + "x" + column;
        join(name, "s" + row + "x" + (column % columns + 1));
        join(name, "s" + (row % rows + 1) + "x" + column);
      }
    }
  }

  private String addHost(String name) {
    lastPort.put(name, -1);
    return add(hosts, new Topo.Node(name, Map.of()));
  }

  private String addSwitch(String name, Map<String, String> options) {
    return add(switches, new Topo.Node(name, options));
  }

  private String add(List<Topo.Node> nodes, Topo.Node node) {
    if (hosts.size() + switches.size() == Limits.NODES) {
      throw spec.invalid("this makes more than the limit of " + Limits.NODES + " nodes");
    }
    nodes.add(node);
    return node.name();
  }

  private void join(String one, String other) {
    links.add(
        new Topo.Link(
            one,
            lastPort.merge(one, 1, Integer::sum),
            other,
            lastPort.merge(other, 1, Integer::sum),
            Map.of()));
  }

  /** Binds the arguments to parameters, as Python does. */
  private void takes(String... names) {
    List<String> parameters = List.of(names);
    if (spec.arguments().size() > names.length) {
      throw spec.invalid(
          spec.name()
              + " takes "
              + (names.length == 0 ? "no arguments" : "only " + String.join(", ", names)));
    }
    for (int i = 0; i < spec.arguments().size(); i++) {
      given.put(names[i], spec.arguments().get(i));
    }
    spec.keywords()
        .forEach(
            (key, value) -> {
              if (given.put(key, value) != null) {
                throw spec.invalid(key + " is given twice");
              }
              if (parameters.contains(key)) {
                return;
              }
              if (!List.of("single", "linear").contains(spec.name())) {
                throw spec.invalid(
                    "unknown argument " + quote(key) + Suggestions.hint(key, parameters));
              }
              omissions.add("arguments of --topo that Mininet ignores too", key + "=" + value);
            });
  }

  private int number(String name, String otherwise, int least) {
    String text = given.getOrDefault(name, otherwise).strip();
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
      throw spec.invalid(
          name
              + " must be a whole number from "
              + least
              + (given.containsKey(name) ? ", not " + quote(text) : ", and is missing"));
    }
    return Integer.parseInt(text);
  }

  /** All hosts of one topology have the same letters, so this sorts them as Mininet does. */
  private static int[] numbersInName(Topo.Node host) {
    return Arrays.stream(host.name().substring(1).split("\\D"))
        .mapToInt(Integer::parseInt)
        .toArray();
  }
}
