package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.scenario.CellularWan;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Gives the hosts of mode {@code softmow} their parts: egress point, middlebox or base station. */
final class WanHosts {
  private WanHosts() {}

  static void configure(Holder holder, Plan plan, CellularWan wan) {
    if (wan.routes().isEmpty() && wan.middleboxes().isEmpty()) {
      return;
    }
    Set<String> linked =
        plan.links().stream()
            .flatMap(link -> link.endpoints().stream())
            .collect(Collectors.toSet());
    Threads.forEach(
        plan.hosts().stream().filter(host -> linked.contains(host.name())).toList(),
        host -> configure(holder.network(host.name()), host, wan));
  }

  private static void configure(NetworkNamespace namespace, PlannedHost host, CellularWan wan) {
    List<String> commands = new ArrayList<>();
    if (wan.isMiddlebox(host.name())) {
      // A router with one arm. The leaf answers its ARP requests.
      namespace.setIfPresent("ipv4/conf/eth0/forwarding", "1");
      List.of("all", "eth0")
          .forEach(scope -> namespace.setIfPresent("ipv4/conf/" + scope + "/send_redirects", "0"));
      commands.add("route replace default dev eth0");
    }
    for (CellularWan.Route route : wan.routes()) {
      // An egress point answers for its prefixes. The metric leaves every host's own subnet alone.
      if (route.host().equals(host.name())) {
        commands.add("route add local " + route.prefix() + " dev lo table main metric 1000");
      } else if (wan.isStation(host.name())) {
        commands.add("route replace " + route.prefix() + " dev eth0 metric 1000 congctl cubic");
      }
    }
    if (!commands.isEmpty()) {
      namespace.ip(commands.stream().distinct().toList());
    }
  }
}
