package io.haulbed.orchestrator.study;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Fabric;
import io.haulbed.controller.wan.PortGraph;
import io.haulbed.controller.wan.Routing;
import io.haulbed.controller.wan.Shortest;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The gigantic switches that a plan's root would see, built level by level with the controllers'
 * own classes. Each switch gets one port for base stations, and one for an egress point.
 */
final class RootView {
  private static final int STATION = 0xfffe;
  private static final int EGRESS = 0xffff;
  private static final Cost OUT_OF_REACH = new Cost(10_000, 10_000_000, 0);

  private final CellularWan wan;
  private final Shortest shortest;
  private final Map<String, List<Long>> ports = new LinkedHashMap<>();
  private final Map<String, Long> numbers = new HashMap<>();
  private final List<PortGraph.Arc> arcs = new ArrayList<>();
  private final List<String> names;
  private final Map<String, Map<String, Cost>> distances = new HashMap<>();
  private final PortGraph flat;
  private final PortGraph root;

  RootView(Plan plan) {
    wan = plan.control().wan().orElseThrow();
    shortest = wan.byLatency() ? Shortest.LATENCY : Shortest.HOPS;
    for (PlannedSwitch node : plan.switches()) {
      numbers.put(node.name(), (long) numbers.size() << Short.SIZE);
      ports.put(
          node.name(),
          new ArrayList<>(List.of(port(node.name(), STATION), egressPort(node.name()))));
    }
    for (PlannedLink link : plan.links()) {
      if (ports.keySet().containsAll(link.endpoints())) {
        addArc(link.a(), link.b(), link.forward());
        addArc(link.b(), link.a(), link.reverse());
      }
    }
    names = List.copyOf(ports.keySet());
    flat = new PortGraph(ports.keySet().stream().map(this::physical).toList(), arcs, Map.of());
    root =
        graph(
            boxes(
                wan.regions().stream()
                    .filter(region -> region.parent() == null)
                    .findFirst()
                    .orElseThrow()));
  }

  String anySwitch(Random random) {
    return names.get(random.nextInt(names.size()));
  }

  long egressPort(String node) {
    return port(node, EGRESS);
  }

  Optional<Routing.Itinerary> route(String from, List<Routing.Outlet> outlets) {
    return Routing.best(root, port(from, STATION), List.of(), outlets, Cost.ANY, shortest);
  }

  Cost distance(String from, String to) {
    return distances
        .computeIfAbsent(from, any -> new HashMap<>())
        .computeIfAbsent(
            to,
            any ->
                flat.best(egressPort(from), port(to, STATION), Cost.ANY, Shortest.HOPS)
                    .map(PortGraph.Way::cost)
                    .orElse(OUT_OF_REACH));
  }

  /**
   * One after another, each where it brings the switches nearest to one. The first is the centre.
   */
  List<String> placeEgress(int count) {
    List<String> chosen = new ArrayList<>();
    Map<String, Integer> nearest = new HashMap<>();
    while (chosen.size() < count) {
      String best =
          ports.keySet().stream()
              .filter(node -> !chosen.contains(node))
              .min(
                  Comparator.comparingLong(
                      node ->
                          ports.keySet().stream()
                              .mapToLong(
                                  other ->
                                      Math.min(
                                          nearest.getOrDefault(other, Integer.MAX_VALUE),
                                          distance(node, other).hops()))
                              .sum()))
              .orElseThrow();
      chosen.add(best);
      ports
          .keySet()
          .forEach(other -> nearest.merge(other, distance(best, other).hops(), Math::min));
    }
    return chosen;
  }

  private List<PortGraph.Box> boxes(CellularWan.Region region) {
    return Stream.concat(
            region.switches().stream().map(this::physical),
            wan.regions().stream()
                .filter(child -> region.name().equals(child.parent()))
                .map(this::gigantic))
        .toList();
  }

  private PortGraph.Box gigantic(CellularWan.Region region) {
    List<PortGraph.Box> boxes = boxes(region);
    Set<Long> exposed = portsOf(boxes);
    within(boxes).forEach(arc -> exposed.remove(arc.from()));
    return new PortGraph.Box(region.name(), List.copyOf(exposed), Fabric.of(graph(boxes), exposed));
  }

  private PortGraph graph(List<PortGraph.Box> boxes) {
    return new PortGraph(boxes, within(boxes), Map.of());
  }

  private List<PortGraph.Arc> within(List<PortGraph.Box> boxes) {
    Set<Long> own = portsOf(boxes);
    return arcs.stream().filter(arc -> own.contains(arc.from()) && own.contains(arc.to())).toList();
  }

  private static Set<Long> portsOf(List<PortGraph.Box> boxes) {
    return boxes.stream()
        .flatMap(box -> box.ports().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private PortGraph.Box physical(String node) {
    return new PortGraph.Box(node, requireNonNull(ports.get(node)), null);
  }

  private void addArc(Endpoint from, Endpoint to, Impairment values) {
    long port = port(from.node(), from.port());
    requireNonNull(ports.get(from.node())).add(port);
    arcs.add(
        new PortGraph.Arc(
            port,
            port(to.node(), to.port()),
            new Cost(1, values.delay().toNanos() / 1000, Cost.UNLIMITED)));
  }

  private long port(String node, int number) {
    return requireNonNull(numbers.get(node)) | number;
  }
}
