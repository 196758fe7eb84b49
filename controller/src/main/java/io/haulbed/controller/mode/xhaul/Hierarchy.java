package io.haulbed.controller.mode.xhaul;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.slices.Crossing;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.slices.Provisioning.Site;
import io.haulbed.controller.slices.TopController;
import io.haulbed.controller.tunnels.Arc;
import io.haulbed.controller.tunnels.AreaPlanner;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.Topology;
import io.haulbed.openflow.slices.Mappings;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The area controllers, and what passes between them and the layers above. It sends nothing. */
final class Hierarchy {
  /** What every node should hold. */
  record Design(
      List<Tunnel> tunnels, Map<Long, Crossing> crossings, Map<Long, Mappings> mappings) {}

  private final List<AreaController> areas;
  private final Map<Long, String> names = new HashMap<>();
  private int links;

  Hierarchy(Provisioning provisioning) {
    areas = AreaController.of(provisioning);
    provisioning.nodes().forEach(node -> names.put(node.dpid(), node.name()));
  }

  /**
   * Plans the areas whose links have changed, and says whether there were any. A link counts once
   * it is seen both ways.
   */
  boolean plan(Topology topology) {
    List<Arc> arcs =
        topology.links().stream()
            .filter(link -> worksBackwards(link, topology))
            .map(
                link ->
                    new Arc(
                        link.source().dpid(),
                        link.source().number(),
                        link.target().dpid(),
                        link.target().number()))
            .toList();
    links = arcs.size() / 2;
    boolean changed = false;
    for (AreaController area : areas) {
      changed |= area.plan(arcs);
    }
    return changed;
  }

  Design design(Provisioning provisioning) {
    TopController top =
        new TopController(
            provisioning, areas.stream().flatMap(area -> area.offers().stream()).toList());
    return new Design(
        tunnels(),
        provisioning.nodes().stream()
            .filter(Site::isInterArea)
            .collect(Collectors.toMap(Site::dpid, top::crossingOf)),
        provisioning.nodes().stream().collect(Collectors.toMap(Site::dpid, top::mappingsOf)));
  }

  /** For the journal and the operator. */
  Map<String, Object> summary() {
    List<Tunnel> tunnels = tunnels();
    List<List<String>> unprotected =
        areas.stream()
            .flatMap(AreaController::unprotected)
            .distinct()
            .sorted(Comparator.comparingLong(Arc::from).thenComparingLong(Arc::to))
            .map(
                arc ->
                    List.of(
                        requireNonNull(names.get(arc.from())), requireNonNull(names.get(arc.to()))))
            .toList();
    return new TreeMap<>(
        Map.of(
            "links", links,
            "tunnels", tunnels.size(),
            "most_entries",
                AreaPlanner.entries(tunnels).values().stream().max(Integer::compare).orElse(0),
            "unprotected", unprotected,
            "unprotected_links", unprotected.size()));
  }

  private static boolean worksBackwards(Link link, Topology topology) {
    Link back = topology.linkFrom(link.target());
    return back != null && back.target().equals(link.source());
  }

  private List<Tunnel> tunnels() {
    return areas.stream().flatMap(area -> area.tunnels().stream()).toList();
  }
}
