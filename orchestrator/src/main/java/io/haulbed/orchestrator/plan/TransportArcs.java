package io.haulbed.orchestrator.plan;

import io.haulbed.controller.tunnels.Arc;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A plan's links between switches, as an area controller would discover them. */
public final class TransportArcs {
  private TransportArcs() {}

  /** Each link once, from its first end to its second. */
  public static Map<PlannedLink, Arc> of(Plan plan) {
    Map<String, Long> dpids =
        plan.switches().stream()
            .collect(Collectors.toMap(PlannedSwitch::name, PlannedSwitch::datapathId));
    Map<PlannedLink, Arc> arcs = new LinkedHashMap<>();
    for (PlannedLink link : plan.links()) {
      Long a = dpids.get(link.a().node());
      Long b = dpids.get(link.b().node());
      if (a != null && b != null && link.inRange()) {
        arcs.put(link, new Arc(a, link.a().port(), b, link.b().port()));
      }
    }
    return arcs;
  }
}
