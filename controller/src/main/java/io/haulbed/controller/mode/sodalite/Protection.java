package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.reroute.RuleCookie;
import io.haulbed.openflow.reroute.RuleCookie.Kind;
import io.haulbed.openflow.reroute.RuleCookie.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The roles and rules of fast local reroute for one main and one backup path (section IV-B).
 *
 * <p>A rule knows only the port that a packet came in on, so a backup path that touches the main
 * path joins it. What counts of a backup is thus its detours: the stretches that leave the main
 * path and return to it further on.
 *
 * @param covered the links of the main path that a detour leads around
 */
public record Protection(List<Rule> rules, Set<Link> covered) {

  /** The cookie has the rest of the rule. */
  public record Rule(SwitchPort in, RuleCookie cookie) {}

  /** From and to are positions on the main path. */
  private record Detour(int from, int to, List<Link> links) {}

  /**
   * Assigns the roles, and lays out the rules.
   *
   * @param backup empty if there is none
   */
  public static Protection of(
      SwitchPort ingress, List<Link> main, List<Link> backup, SwitchPort egress) {
    List<Detour> detours = detours(main, backup);
    List<Rule> rules = new ArrayList<>();
    Set<Link> covered = new HashSet<>();
    for (int at = 0; at <= main.size(); at++) {
      SwitchPort in = at == 0 ? ingress : main.get(at - 1).target();
      SwitchPort out = at == main.size() ? egress : main.get(at).source();
      Detour around = around(detours, at);
      int fallback = RuleCookie.NONE;
      Role role = at == main.size() ? Role.DESTINATION : Role.COMMON;
      if (around != null) {
        covered.add(main.get(at));
        boolean branches = around.from() == at;
        fallback = (branches ? around.links().get(0).source() : in).number();
        role =
            branches ? Role.SWITCH : around.to() == at + 1 ? Role.NEXT_TO_MERGE : Role.INTERMEDIATE;
        if (around.equals(around(detours, at + 1))) {
          rules.add(
              new Rule(
                  out,
                  new RuleCookie(
                      branches ? Kind.SWITCH : Kind.REGRESS, role, fallback, RuleCookie.NONE)));
        }
      }
      rules.add(forwarding(in, role, out, fallback == in.number() ? RuleCookie.BACK : fallback));
      for (Detour detour : detours) {
        if (detour.to() == at) {
          rules.add(
              forwarding(
                  detour.links().get(detour.links().size() - 1).target(), role, out, fallback));
        }
      }
    }
    for (Detour detour : detours) {
      for (int i = 1; i < detour.links().size(); i++) {
        rules.add(
            forwarding(
                detour.links().get(i - 1).target(),
                Role.INTERMEDIATE,
                detour.links().get(i).source(),
                RuleCookie.NONE));
      }
    }
    return new Protection(List.copyOf(rules), Set.copyOf(covered));
  }

  Set<Long> switches() {
    return rules.stream().map(rule -> rule.in().dpid()).collect(Collectors.toSet());
  }

  private static Rule forwarding(SwitchPort in, Role role, SwitchPort out, int fallback) {
    return new Rule(in, new RuleCookie(Kind.FORWARDING, role, out.number(), fallback));
  }

  /** The detour that packets take if the link from this position breaks. */
  private static @Nullable Detour around(List<Detour> detours, int at) {
    return detours.stream()
        .filter(detour -> detour.from() <= at && at < detour.to())
        .reduce((earlier, nearer) -> nearer)
        .orElse(null);
  }

  /**
   * In the order of the main path. One that lies within another is left out: it would catch packets
   * that are cranked back from beyond its end, and lead them to the same break again.
   */
  private static List<Detour> detours(List<Link> main, List<Link> backup) {
    Map<Long, Integer> positions = new HashMap<>();
    for (int at = 0; at < main.size(); at++) {
      positions.put(main.get(at).source().dpid(), at);
      positions.put(main.get(at).target().dpid(), at + 1);
    }
    NavigableMap<Integer, Detour> byStart = new TreeMap<>();
    int from = 0;
    int first = 0;
    for (int i = 0; i < backup.size(); i++) {
      Integer to = positions.get(backup.get(i).target().dpid());
      if (to != null) {
        if (to > from && !main.contains(backup.get(i))) {
          byStart.put(from, new Detour(from, to, backup.subList(first, i + 1)));
        }
        from = to;
        first = i + 1;
      }
    }
    List<Detour> detours = new ArrayList<>();
    for (Detour detour : byStart.values()) {
      if (detours.isEmpty() || detours.get(detours.size() - 1).to() < detour.to()) {
        detours.add(detour);
      }
    }
    return detours;
  }
}
