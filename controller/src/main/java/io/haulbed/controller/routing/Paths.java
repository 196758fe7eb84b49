package io.haulbed.controller.routing;

import com.google.common.collect.Lists;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Pure functions of the view and of a flow's rules (input port to output port). */
public final class Paths {
  private Paths() {}

  /** A path with the fewest hops between two ports; empty if there is none. */
  public static List<Hop> shortest(Topology topology, SwitchPort ingress, SwitchPort egress) {
    return topology
        .shortestPath(ingress.dpid(), egress.dpid())
        .map(links -> over(links, ingress, egress))
        .orElse(List.of());
  }

  /** The path between two ports that takes these links; empty if the ports are the same. */
  public static List<Hop> over(List<Link> links, SwitchPort ingress, SwitchPort egress) {
    if (ingress.equals(egress)) {
      return List.of();
    }
    List<Hop> path = new ArrayList<>();
    SwitchPort in = ingress;
    for (Link link : links) {
      path.add(new Hop(in, link.source().number()));
      in = link.target();
    }
    path.add(new Hop(in, egress.number()));
    return path;
  }

  public static List<Long> dpids(List<Hop> path) {
    return List.copyOf(Lists.transform(path, hop -> hop.in().dpid()));
  }

  /** The path that the rules give a packet; empty unless it ends at the egress over known links. */
  static List<Hop> follow(
      Topology topology, Map<SwitchPort, Integer> rules, SwitchPort ingress, SwitchPort egress) {
    List<Hop> path = new ArrayList<>();
    SwitchPort in = ingress;
    while (path.size() < rules.size() && rules.containsKey(in)) {
      Hop hop = new Hop(in, rules.get(in));
      path.add(hop);
      if (hop.out().equals(egress)) {
        return path;
      }
      Link link = topology.linkFrom(hop.out());
      if (link == null) {
        break;
      }
      in = link.target();
    }
    return List.of();
  }

  /** Whether a path still leads from the ingress to the egress. */
  public static boolean holds(
      Topology topology, List<Hop> path, SwitchPort ingress, SwitchPort egress) {
    if (path.isEmpty()) {
      return false;
    }
    Map<SwitchPort, Integer> rules = new HashMap<>();
    path.forEach(hop -> rules.put(hop.in(), hop.outPort()));
    return !follow(topology, rules, ingress, egress).isEmpty();
  }

  /**
   * Orders the rules that a new path needs into stages, each to be confirmed before the next, so
   * that no packet meets a gap or a loop. Rules that no packet can reach yet go first, together.
   * Those that redirect traffic follow one by one from the far end, so each leads onto a finished
   * rest of the path.
   */
  static List<List<Hop>> stages(Map<SwitchPort, Integer> rules, List<Hop> path) {
    List<Hop> unreached = new ArrayList<>();
    List<List<Hop>> stages = new ArrayList<>();
    for (int i = path.size() - 1; i >= 0; i--) {
      Hop hop = path.get(i);
      Integer present = rules.get(hop.in());
      if (present == null && i > 0) {
        unreached.add(hop);
      } else if (present == null || present != hop.outPort()) {
        stages.add(List.of(hop));
      }
    }
    if (!unreached.isEmpty()) {
      stages.add(0, unreached);
    }
    return stages;
  }

  /**
   * The hops of a new path that turn packets off the old one and later lead them over a link that
   * they have already crossed. Such a hop must wait until no packet on the old path can reach it.
   */
  static Set<Hop> turningBack(List<Hop> old, List<Hop> path) {
    List<SwitchPort> oldOrder = old.stream().map(Hop::in).toList();
    Set<Hop> hops = new HashSet<>();
    int earliestAhead = old.size();
    for (Hop hop : Lists.reverse(path)) {
      int at = oldOrder.indexOf(hop.in());
      if (at > earliestAhead && !old.contains(hop)) {
        hops.add(hop);
      } else if (at >= 0) {
        earliestAhead = Math.min(earliestAhead, at);
      }
    }
    return hops;
  }
}
