package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.plan.TreePlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which switches share a namespace and Open vSwitch's daemons. A daemon's cost per packet grows
 * with all its ports, and every daemon costs memory, idle time and time to start. So switches share
 * only in a large lab, and only a few each.
 */
public final class Placement {
  private static final int DAEMONS_BEFORE_SHARING = 32;
  private static final int FEWEST_PER_DAEMON = 4;
  private static final int MOST_PER_DAEMON = 8;

  private final List<List<PlannedSwitch>> groups = new ArrayList<>();
  private final Map<String, PlannedSwitch> leaders = new HashMap<>();

  /** For each switch that shares, its place among the plan's switches, counted from 1. */
  private final Map<String, Integer> places = new HashMap<>();

  Placement(Plan plan, boolean mayShare) {
    List<PlannedSwitch> switches = plan.switches();
    // Routers and agents need their node's namespace to themselves.
    boolean shares =
        mayShare && plan.control().ospf().isEmpty() && plan.control().agents().isEmpty();
    int needed = 1 + (switches.size() - 1) / DAEMONS_BEFORE_SHARING;
    int size =
        shares && needed > 1 ? Math.min(MOST_PER_DAEMON, Math.max(FEWEST_PER_DAEMON, needed)) : 1;
    Set<String> alone =
        plan.events().stream()
            .flatMap(event -> needsOwnDaemon(event.action()))
            .collect(Collectors.toSet());
    List<PlannedSwitch> open = new ArrayList<>();
    for (PlannedSwitch node : byController(plan)) {
      // A name like a port's could clash with one.
      if (alone.contains(node.name()) || node.bridge().startsWith("eth")) {
        groups.add(List.of(node));
        continue;
      }
      if (open.size() == size
          || open.stream().anyMatch(other -> other.bridge().equals(node.bridge()))) {
        open = new ArrayList<>();
      }
      if (open.isEmpty()) {
        groups.add(open);
      }
      open.add(node);
    }
    groups.stream()
        .filter(group -> group.size() > 1)
        .forEach(group -> group.forEach(node -> leaders.put(node.name(), group.get(0))));
    for (int i = 0; i < switches.size(); i++) {
      if (leaders.containsKey(switches.get(i).name())) {
        places.put(switches.get(i).name(), i + 1);
      }
    }
  }

  /** A stop is the death of a daemon, and a command expects its switch's devices and no others. */
  private static Stream<String> needsOwnDaemon(Action action) {
    if (action instanceof Action.Stop stop) {
      return Stream.of(stop.target());
    }
    return action instanceof Action.Exec exec ? Stream.of(exec.node()) : Stream.empty();
  }

  /** A controller probes all its switches at once, which then wakes their daemon only once. */
  private static List<PlannedSwitch> byController(Plan plan) {
    return TreePlan.of(plan)
        .map(
            tree ->
                plan.switches().stream()
                    .sorted(Comparator.comparing(node -> tree.controllerPorts(node.name()).get(0)))
                    .toList())
        .orElse(plan.switches());
  }

  /** The switches of each daemon. The first, the leader, has the namespace and the control link. */
  List<List<PlannedSwitch>> groups() {
    return groups;
  }

  /** The node whose namespace this one is in: mostly itself. */
  String home(String node) {
    PlannedSwitch leader = leaders.get(node);
    return leader == null ? node : leader.name();
  }

  /** The address from which a switch reaches the controller. */
  String controlIp(PlannedSwitch node) {
    return leaders.getOrDefault(node.name(), node).controlIp();
  }

  /** A port's device: {@code eth2}, or in a shared namespace {@code eth2-17} on the 17th switch. */
  public String device(Endpoint port) {
    Integer place = places.get(port.node());
    return place == null ? port.device() : port.device() + "-" + place;
  }
}
