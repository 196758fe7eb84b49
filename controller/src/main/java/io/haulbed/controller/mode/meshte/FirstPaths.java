package io.haulbed.controller.mode.meshte;

import static java.util.stream.Collectors.joining;

import io.haulbed.controller.mesh.CpuPolicy;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.mesh.Verdict;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.routing.Hop;
import io.haulbed.controller.routing.PathPolicy;
import io.haulbed.controller.routing.Paths;
import io.haulbed.controller.routing.Route;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bootstrap (section II-A), for a new flow and for one whose path has broken. A path that works
 * is never touched here, so a link that comes back undoes no policy's choice.
 */
final class FirstPaths implements PathPolicy {
  private final Topology topology;
  private final MeshTeFlags flags;
  private final MeshView view;
  private final CpuPolicy cpu;
  private final Decisions decisions;

  FirstPaths(
      Topology topology, MeshTeFlags flags, MeshView view, CpuPolicy cpu, Decisions decisions) {
    this.topology = topology;
    this.flags = flags;
    this.view = view;
    this.cpu = cpu;
    this.decisions = decisions;
  }

  @Override
  public Choice choose(Route route, SwitchPort from, SwitchPort to, List<Hop> present) {
    if (!present.isEmpty() || !topology.hasSwitch(from.dpid())) {
      return new Choice(present);
    }
    List<Hop> last = route.lastPath();
    if (last != null && Paths.holds(topology, last, from, to)) {
      // Only rules were lost.
      return new Choice(last);
    }
    PathSearch search = view.search();
    Set<Long> targets = Set.of(to.dpid());
    List<Long> hogged =
        cpu.hogged().stream().filter(node -> node != from.dpid() && node != to.dpid()).toList();
    Set<Long> avoided = search.avoidable(from.dpid(), targets, hogged);
    Optional<MeshPath> found =
        flags.bootstrapsByHopCount()
            ? search.byHopCount(from.dpid(), targets, avoided)
            : search.byWcett(from.dpid(), targets, avoided, 1).stream().findFirst();
    if (found.isEmpty()) {
      return new Choice(List.of());
    }
    List<Hop> path = view.hops(found.get(), from, to);
    String reason = occasion(last) + " takes " + merit(found.get()) + around(avoided);
    String policy = last == null ? "bootstrap" : "repair";
    return new Choice(path, () -> decisions.routed(policy, reason, route.flow(), last, path));
  }

  private String occasion(@Nullable List<Hop> last) {
    if (last == null) {
      return "a new flow";
    }
    for (int hop = 0; hop < last.size() - 1; hop++) {
      if (topology.linkFrom(last.get(hop).out()) == null) {
        return "the link from "
            + Verdict.name(last.get(hop).in().dpid())
            + " to "
            + Verdict.name(last.get(hop + 1).in().dpid())
            + " is gone, so the flow";
      }
    }
    return "its path no longer holds, so the flow";
  }

  private String merit(MeshPath path) {
    if (flags.bootstrapsByHopCount()
        || path.links().stream().allMatch(link -> link.air() == null)) {
      return "the path with the fewest hops (" + path.links().size() + ")";
    }
    return String.format(
        Locale.ROOT, "the path with the lowest WCETT (%.2f ms)", path.wcett(flags.mesh.beta) * 1e3);
  }

  private static String around(Set<Long> avoided) {
    return avoided.isEmpty()
        ? ""
        : avoided.stream()
            .sorted()
            .map(Verdict::name)
            .collect(joining(", ", " that avoids the overloaded CPU of ", ""));
  }
}
