package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All of a lab's bridges. Those that share daemons are set up in one transaction. */
final class Bridges {
  private final BuildSite site;
  private final Map<SwitchDaemons, List<Bridge>> byDaemons = new LinkedHashMap<>();
  private final Map<String, Bridge> byName = new HashMap<>();

  /** A mode with no controller has none. */
  Bridges(BuildSite site, Map<String, SwitchPorts> ports) {
    this.site = site;
    if (site.plan().control().controller().isEmpty()) {
      return;
    }
    for (List<PlannedSwitch> group : site.placement().groups()) {
      SwitchDaemons daemons =
          new SwitchDaemons(
              site.holder(), site.supervisor(), group, site.mechanisms().kernelDatapath());
      List<Bridge> bridges =
          group.stream()
              .map(node -> new Bridge(site, node, requireNonNull(ports.get(node.name())), daemons))
              .toList();
      byDaemons.put(daemons, bridges);
      bridges.forEach(bridge -> byName.put(bridge.name(), bridge));
    }
  }

  Optional<Bridge> of(String node) {
    return Optional.ofNullable(byName.get(node));
  }

  void launch() {
    SwitchDaemons.createFirstDatabase(
        site.holder(),
        site.plan().offload().isOn() && !site.mechanisms().kernelDatapath(),
        byDaemons.size() < byName.size());
    Threads.forEach(List.copyOf(byDaemons.keySet()), SwitchDaemons::launch);
  }

  /** Gives each bridge's steps to its daemons. */
  void configure(Function<Bridge, List<String>> steps) {
    Threads.forEach(
        List.copyOf(byDaemons.entrySet()),
        each ->
            each.getKey()
                .configure(
                    each.getValue().stream()
                        .flatMap(bridge -> steps.apply(bridge).stream())
                        .toList()));
  }

  /** Says whether every port has room for a burst of frames. */
  boolean enlargeBuffers() {
    boolean all = true;
    for (Map.Entry<SwitchDaemons, List<Bridge>> each : byDaemons.entrySet()) {
      all &=
          each.getKey().enlargeBuffers(each.getValue().stream().mapToInt(Bridge::portCount).sum());
    }
    return all;
  }

  /** Names the switches that lack a connection to one of their controllers' ports. */
  Stream<String> unconnected(Function<String, List<Integer>> controllerPorts) {
    return byDaemons.entrySet().stream()
        .filter(
            each ->
                each.getValue().stream()
                    .flatMap(bridge -> controllerPorts.apply(bridge.name()).stream())
                    .collect(Collectors.groupingBy(port -> port, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .anyMatch(
                        wanted -> each.getKey().connectionsTo(wanted.getKey()) < wanted.getValue()))
        .map(each -> each.getKey().title() + " to connect to the controller");
  }

  /** By the daemons' title. */
  Map<String, Duration> cpuTimes() {
    return byDaemons.keySet().stream()
        .collect(Collectors.toMap(SwitchDaemons::title, SwitchDaemons::cpuTime));
  }

  /** The frames that were not read in time, by the daemons' title. */
  Map<String, Long> drops() {
    return byDaemons.entrySet().stream()
        .collect(
            Collectors.toMap(
                each -> each.getKey().title(),
                each ->
                    each.getKey().drops()
                        + each.getValue().stream().mapToLong(Bridge::twinDrops).sum()));
  }
}
