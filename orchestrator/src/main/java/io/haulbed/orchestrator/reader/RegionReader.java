package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNull;

import io.haulbed.controller.wan.EvenSplit;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.CellularWan.Region;
import io.haulbed.orchestrator.scenario.Position;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/** Reads {@code control.regions} into a tree: as it is listed, or by splitting the network. */
final class RegionReader {
  private static final String ROOT = "root";
  private static final int MOST_REGIONS = 64;
  private static final int USUAL_LEAVES = 4;

  private final Fields fields;
  private final Network network;
  private final Problems problems;
  private final Graph<String, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);

  /** Each region's switches or regions. */
  private final Map<String, List<String>> members = new LinkedHashMap<>();

  private final Map<String, String> holders = new HashMap<>();

  RegionReader(Fields fields, Network network, Problems problems) {
    this.fields = fields;
    this.network = network;
    this.problems = problems;
    network.nodeNames().stream().filter(network::isSwitch).forEach(graph::addVertex);
    network.linksBetweenSwitches().stream()
        .map(network::link)
        .filter(link -> !link.a().equals(link.b()))
        .forEach(link -> graph.addEdge(link.a(), link.b()));
  }

  List<Region> read() {
    int failures = problems.failures();
    if (fields.value("regions") instanceof Value.Mapping listed) {
      fields.forbid("levels", "goes with a number of regions; listed regions hold regions by name");
      list(listed);
    } else {
      split();
    }
    if (problems.failures() > failures) {
      throw Problems.alreadyReported();
    }
    List<String> tops =
        members.keySet().stream().filter(name -> !holders.containsKey(name)).toList();
    if (tops.size() > 1) {
      if (members.containsKey(ROOT)) {
        throw fields
            .position("regions")
            .invalid("region 'root' must hold all the others, or have another name");
      }
      add(ROOT, tops);
    }
    Set<String> standby = fields.optional("standby", this::standby, Set.of());
    return members.entrySet().stream()
        .map(
            region ->
                new Region(
                    region.getKey(),
                    holders.get(region.getKey()),
                    region.getValue().stream().filter(network::isSwitch).toList(),
                    standby.contains(region.getKey())))
        .toList();
  }

  private Set<String> standby(Value value) {
    if (value instanceof Value.Sequence names) {
      return names.items().stream()
          .map(name -> Values.choice(name, "region", members.keySet()))
          .collect(Collectors.toSet());
    }
    return Values.flag(value) ? members.keySet() : Set.of();
  }

  private void split() {
    int switches = graph.vertexSet().size();
    int usual = (int) Math.max(1, Math.min(USUAL_LEAVES, Math.round(Math.sqrt(switches))));
    int leaves = fields.optional("regions", value -> Values.integer(value, 1, MOST_REGIONS), usual);
    int levels = fields.optional("levels", value -> Values.integer(value, 2, 3), 2);
    if (!network.isComplete()) {
      throw Problems.alreadyReported();
    }
    if (leaves > Math.max(1, switches)) {
      throw fields
          .position("regions")
          .invalid(leaves + " regions need as many switches, and there are " + switches);
    }
    if (levels == 3 && leaves < 3) {
      throw fields
          .position("levels")
          .invalid("three levels need at least 3 regions, not " + leaves);
    }
    if (leaves == 1) {
      add(freeName(ROOT), List.copyOf(graph.vertexSet()));
      return;
    }
    checkConnected(
        "the network cannot be split into regions, because it",
        graph.vertexSet(),
        fields.position("regions"));
    EvenSplit.of(graph, leaves, any -> 1)
        .forEach(part -> add(freeName("r" + (members.size() + 1)), part));
    if (levels == 3) {
      Graph<String, DefaultEdge> regions = new SimpleGraph<>(DefaultEdge.class);
      members.keySet().forEach(regions::addVertex);
      for (DefaultEdge link : graph.edgeSet()) {
        String a = requireNonNull(holders.get(graph.getEdgeSource(link)));
        String b = requireNonNull(holders.get(graph.getEdgeTarget(link)));
        if (!a.equals(b)) {
          regions.addEdge(a, b);
        }
      }
      EvenSplit.of(regions, (int) Math.round(Math.sqrt(leaves)), any -> 1)
          .forEach(part -> add(freeName("m" + (members.size() - leaves + 1)), part));
    }
    add(
        freeName(ROOT),
        members.keySet().stream().filter(name -> !holders.containsKey(name)).toList());
  }

  private String freeName(String wanted) {
    return network.find(wanted) == null ? wanted : freeName(wanted + "_");
  }

  private void list(Value.Mapping listed) {
    Values.checkCount(listed, listed.members().size(), MOST_REGIONS, "regions");
    int failures = problems.failures();
    listed
        .members()
        .values()
        .forEach(region -> problems.succeeds(() -> region(region, listed.members().keySet())));
    if (problems.failures() > failures || !network.isComplete()) {
      throw Problems.alreadyReported();
    }
    graph.vertexSet().stream()
        .filter(name -> !holders.containsKey(name))
        .forEach(name -> problems.add(listed.position(), "switch " + name + " is in no region"));
    listed.members().forEach((name, region) -> checkNoCycle(name, region.key()));
    listed
        .members()
        .forEach(
            (name, region) ->
                problems.succeeds(
                    () ->
                        checkConnected(
                            "region " + name, switchesOf(name), region.key().position())));
    if (members.isEmpty()) {
      throw listed.invalid("list at least one region, as in {west: [s1, s2], east: [s3]}");
    }
  }

  private void region(Value.Member region, Set<String> names) {
    String name = Values.safeName(region.key());
    if (network.find(name) != null) {
      throw region.key().invalid("region " + quote(name) + " has the name of a node");
    }
    List<String> own = new ArrayList<>();
    for (Value item : Values.list(region.value(), "[s1, s2]")) {
      String text = Values.text(item, "a switch or a region");
      if (!names.contains(text) && !network.isSwitch(network.node(item).name())) {
        throw item.invalid(text + " is a host, and belongs to the region of its switch");
      }
      String other = holders.putIfAbsent(text, name);
      if (other != null) {
        throw item.invalid(
            (names.contains(text) ? "region " : "switch ")
                + text
                + (other.equals(name)
                    ? " is listed twice in " + name
                    : " is in two regions, " + other + " and " + name));
      }
      own.add(text);
    }
    if (own.stream().map(names::contains).distinct().count() != 1) {
      throw region.key().invalid("region " + name + " must hold either switches or regions");
    }
    members.put(name, own);
  }

  private void checkNoCycle(String name, Value where) {
    List<String> line = new ArrayList<>();
    for (String next = name; next != null; next = holders.get(next)) {
      if (line.contains(next)) {
        throw where.invalid(
            "the regions form a cycle: "
                + String.join(" is in ", line.subList(line.indexOf(next), line.size()))
                + " is in "
                + next);
      }
      line.add(next);
    }
  }

  private void checkConnected(String subject, Set<String> switches, Position position) {
    List<Set<String>> parts =
        new ConnectivityInspector<>(new AsSubgraph<>(graph, switches)).connectedSets();
    if (parts.size() > 1) {
      throw position.invalid(
          subject
              + " is not connected: no path within it joins "
              + Collections.min(parts.get(0))
              + " and "
              + Collections.min(parts.get(1)));
    }
  }

  private Set<String> switchesOf(String name) {
    List<String> own = members.get(name);
    return own == null
        ? Set.of(name)
        : own.stream()
            .flatMap(member -> switchesOf(member).stream())
            .collect(Collectors.toCollection(TreeSet::new));
  }

  private void add(String name, List<String> own) {
    members.put(name, own);
    own.forEach(member -> holders.put(member, name));
  }
}
