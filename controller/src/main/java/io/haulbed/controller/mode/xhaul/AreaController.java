package io.haulbed.controller.mode.xhaul;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.slices.Provisioning.Site;
import io.haulbed.controller.slices.TunnelOffer;
import io.haulbed.controller.tunnels.Arc;
import io.haulbed.controller.tunnels.AreaGraph;
import io.haulbed.controller.tunnels.AreaPlanner;
import io.haulbed.controller.tunnels.Ends;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.openflow.slices.Mappings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The level-0 controller of one area. It sees only the links between that area's nodes. */
final class AreaController {
  private final Set<Long> members;
  private final AreaPlanner planner;

  /** A tunnel with no path now keeps its last plan: its nodes may have lost only the controller. */
  private final Map<Ends, Tunnel> tunnels = new LinkedHashMap<>();

  private Set<Ends> whole = Set.of();
  private Set<Arc> planned = Set.of();

  private AreaController(Set<Long> members, AreaPlanner planner) {
    this.members = members;
    this.planner = planner;
  }

  static List<AreaController> of(Provisioning provisioning) {
    List<AreaController> controllers = new ArrayList<>();
    for (String area : provisioning.areas()) {
      List<Site> sites =
          provisioning.nodes().stream().filter(node -> node.areas().contains(area)).toList();
      Map<String, Long> dpids = sites.stream().collect(Collectors.toMap(Site::name, Site::dpid));
      try {
        controllers.add(
            new AreaController(
                Set.copyOf(dpids.values()),
                new AreaPlanner(
                    controllers.size() + 1,
                    sites.stream()
                        .filter(node -> node.edge() || node.isInterArea())
                        .map(Site::dpid)
                        .toList(),
                    provisioning.primaryPaths().stream()
                        .filter(dpids.keySet()::containsAll)
                        .map(
                            path ->
                                path.stream().map(name -> requireNonNull(dpids.get(name))).toList())
                        .toList())));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("area " + area + ": " + e.getMessage(), e);
      }
    }
    return controllers;
  }

  /** Plans the area again if its links have changed, and says whether they had. */
  boolean plan(Collection<Arc> everywhere) {
    Set<Arc> own =
        everywhere.stream()
            .filter(arc -> members.contains(arc.from()) && members.contains(arc.to()))
            .collect(Collectors.toSet());
    if (own.equals(planned)) {
      return false;
    }
    planned = own;
    Map<Ends, Tunnel> found = planner.plan(new AreaGraph(own));
    tunnels.putAll(found);
    whole = Set.copyOf(found.keySet());
    return true;
  }

  Collection<Tunnel> tunnels() {
    return tunnels.values();
  }

  List<TunnelOffer> offers() {
    List<TunnelOffer> offers = new ArrayList<>();
    tunnels.forEach(
        (ends, tunnel) ->
            offers.add(
                new TunnelOffer(
                    ends.source(),
                    ends.destination(),
                    new Mappings.Entrance(planner.area(), TransportRules.label(tunnel)),
                    whole.contains(ends))));
    return offers;
  }

  /** The links in use that no backup can protect, each in one direction. */
  Stream<Arc> unprotected() {
    return whole.stream()
        .flatMap(ends -> requireNonNull(tunnels.get(ends)).unprotected().stream())
        .map(arc -> arc.from() < arc.to() ? arc : arc.reversed())
        .distinct();
  }
}
