package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Bfd;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a switch's ports lead to.
 *
 * @param trunks the ports to other switches
 * @param outOfRange the trunks whose radio links have no carrier at the start
 * @param mtus each port's MTU at the start
 * @param bfd how the trunks are watched, if they are
 */
record SwitchPorts(
    List<Endpoint> trunks,
    Set<Endpoint> outOfRange,
    Map<Endpoint, PlannedHost> hosts,
    Map<Endpoint, Integer> mtus,
    Optional<Bfd> bfd) {
  /** In a hybrid node, each port has an internal twin with a number this much higher. */
  static final int TWIN_OFFSET = 10_000;

  static Map<String, SwitchPorts> of(Plan plan) {
    Map<String, PlannedHost> hosts =
        plan.hosts().stream().collect(Collectors.toMap(PlannedHost::name, host -> host));
    Map<String, SwitchPorts> all = new HashMap<>();
    plan.switches()
        .forEach(
            node ->
                all.put(
                    node.name(),
                    new SwitchPorts(
                        new ArrayList<>(),
                        new HashSet<>(),
                        new LinkedHashMap<>(),
                        new LinkedHashMap<>(),
                        plan.control().bfd())));
    for (PlannedLink link : plan.links()) {
      for (Endpoint end : List.of(link.a(), link.b())) {
        SwitchPorts ports = all.get(end.node());
        PlannedHost peer = hosts.get((end.equals(link.a()) ? link.b() : link.a()).node());
        if (ports != null) {
          ports.mtus().put(end, Links.planned(link).deviceMtu());
          if (!link.inRange()) {
            ports.outOfRange().add(end);
          }
          if (peer == null) {
            ports.trunks().add(end);
          } else {
            ports.hosts().put(end, peer);
          }
        }
      }
    }
    return all;
  }

  static String twinDevice(Endpoint port) {
    return "vi" + port.port();
  }

  Set<Endpoint> all() {
    return mtus.keySet();
  }
}
