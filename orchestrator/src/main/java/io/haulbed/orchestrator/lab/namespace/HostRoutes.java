package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.scenario.Slices;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The {@code ip} commands for a host's routes. A route can choose Cubic even where the host's
 * settings forbid it as a default.
 */
final class HostRoutes {
  private HostRoutes() {}

  /** The first device is that of the host's first segment, which changes when it migrates. */
  static List<String> of(Plan plan, PlannedHost host, String firstDevice) {
    // Any subnet is on the link. A host of another slice is there too, and never answers.
    List<String> commands =
        new ArrayList<>(
            plan.hosts().stream()
                .map(PlannedHost::subnet)
                .distinct()
                .map(subnet -> route(subnet + " dev " + firstDevice, host))
                .toList());
    Slices slices = plan.control().slices().filter(all -> !all.datapaths().isEmpty()).orElse(null);
    if (slices == null) {
      return commands;
    }
    Map<String, String> addresses =
        plan.hosts().stream().collect(Collectors.toMap(PlannedHost::name, PlannedHost::ip));
    for (PlannedHost other : plan.hosts()) {
      slices
          .step(host.name(), other.name())
          .filter(step -> step.port() > 0 || step.gateway() != null)
          .ifPresent(
              step -> {
                String device =
                    step.port() == 0
                        ? firstDevice
                        : new Endpoint(host.name(), step.port()).device();
                String via =
                    step.gateway() == null
                        ? ""
                        : " via " + addresses.get(step.gateway()) + " onlink";
                commands.add(route(other.ip() + "/32 dev " + device + via, host));
              });
    }
    return commands;
  }

  private static String route(String way, PlannedHost host) {
    return "route replace " + way + " src " + host.ip() + " congctl cubic";
  }
}
