package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.tunnels.Arc;
import io.haulbed.controller.tunnels.AreaGraph;
import io.haulbed.controller.tunnels.Capacity;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Slices;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jgrapht.alg.util.UnionFind;

/** Refuses areas that nothing joins, and those whose tunnels the header cannot number. */
final class AreaChecks {
  private final Slices slices;
  private final Network network;
  private final Position control;
  private final Problems problems;
  private final List<String> switches;
  private final Map<String, Long> numbers = new HashMap<>();

  /** Each area's edge and inter-area nodes. */
  private final Map<String, Set<String>> endpoints = new LinkedHashMap<>();

  private final Map<String, List<Arc>> arcs = new HashMap<>();

  AreaChecks(Slices slices, Network network, Position control, Problems problems) {
    this.slices = slices;
    this.network = network;
    this.control = control;
    this.problems = problems;
    switches = List.copyOf(slices.areas().keySet());
    for (String node : switches) {
      numbers.put(node, (long) numbers.size());
      slices
          .areasOf(node)
          .forEach(area -> endpoints.computeIfAbsent(area, any -> new LinkedHashSet<>()));
      if (slices.areasOf(node).size() > 1) {
        addEndpoint(node);
      }
    }
  }

  void check() {
    if (endpoints.size() > Capacity.AREAS) {
      problems.add(
          control,
          endpoints.size()
              + " areas are more than the "
              + Capacity.AREAS
              + " that slice IDs can number");
      return;
    }
    int failures = problems.failures();
    network.links().forEach(this::addLink);
    if (problems.failures() == failures) {
      checkJoined();
    }
    endpoints.forEach(this::checkTunnels);
    slices.primaryPaths().forEach(this::checkPrimaryPath);
  }

  private void addEndpoint(String node) {
    slices.areasOf(node).forEach(area -> requireNonNull(endpoints.get(area)).add(node));
  }

  private void addLink(Link link) {
    List<String> ends = Stream.of(link.a(), link.b()).filter(network::isSwitch).toList();
    if (ends.size() < 2) {
      ends.forEach(this::addEndpoint);
      return;
    }
    List<String> shared =
        slices.areasOf(link.a()).stream().filter(slices.areasOf(link.b())::contains).toList();
    if (shared.isEmpty()) {
      String near = slices.areasOf(link.a()).get(0);
      String far = slices.areasOf(link.b()).get(0);
      problems.add(
          link.position(),
          "link "
              + link.name()
              + " runs from area "
              + near
              + " to area "
              + far
              + " with no node between them; give "
              + link.a()
              + " or "
              + link.b()
              + " area: ["
              + near
              + ", "
              + far
              + "]");
    }
    Arc arc = new Arc(number(link.a()), 1, number(link.b()), 1);
    shared.forEach(area -> arcs.computeIfAbsent(area, any -> new ArrayList<>()).add(arc));
  }

  private void checkJoined() {
    UnionFind<String> joined = new UnionFind<>(endpoints.keySet());
    slices
        .areas()
        .values()
        .forEach(areas -> areas.forEach(area -> joined.union(areas.get(0), area)));
    for (String node : switches) {
      String first = slices.areasOf(switches.get(0)).get(0);
      String area = slices.areasOf(node).get(0);
      if (!joined.inSameSet(first, area)) {
        problems.add(
            network.tenancy().positions().getOrDefault(node, control),
            "areas "
                + first
                + " and "
                + area
                + " have no node between them; give a switch area: ["
                + first
                + ", "
                + area
                + "]");
        joined.union(first, area);
      }
    }
  }

  private void checkTunnels(String area, Set<String> ends) {
    long tunnels = Capacity.tunnelsBetween(ends.size());
    if (tunnels > Capacity.TUNNELS) {
      problems.add(
          control,
          "area "
              + area
              + " has "
              + ends.size()
              + " edge and inter-area nodes, which need "
              + tunnels
              + " tunnels, and the B-VID can number "
              + Capacity.TUNNELS
              + "; divide it with 'area'");
      return;
    }
    AreaGraph graph = new AreaGraph(arcs.getOrDefault(area, List.of()));
    for (String from : ends) {
      Map<Long, Arc> tree = graph.towards(number(from));
      for (String to : ends) {
        if (isTooLong(from, to, AreaGraph.follow(number(to), tree).size())) {
          return;
        }
      }
    }
  }

  private void checkPrimaryPath(List<String> path) {
    String from = path.get(0);
    String to = path.get(path.size() - 1);
    if (slices.areasOf(from).stream()
        .noneMatch(
            area ->
                requireNonNull(endpoints.get(area)).containsAll(List.of(from, to))
                    && path.stream().allMatch(node -> slices.areasOf(node).contains(area)))) {
      problems.add(
          control,
          "the primary path from "
              + from
              + " to "
              + to
              + " must stay in one area, and end at edge or inter-area nodes");
    } else {
      isTooLong(from, to, path.size() - 1);
    }
  }

  private boolean isTooLong(String from, String to, int hops) {
    if (hops > Capacity.HOPS) {
      problems.add(
          control,
          "the tunnel from "
              + from
              + " to "
              + to
              + " has "
              + hops
              + " hops, and the F-ID can number "
              + Capacity.HOPS
              + "; divide its area");
    }
    return hops > Capacity.HOPS;
  }

  private long number(String node) {
    return requireNonNull(numbers.get(node));
  }
}
