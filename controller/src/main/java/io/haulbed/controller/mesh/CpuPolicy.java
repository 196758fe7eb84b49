package io.haulbed.controller.mesh;

import static io.haulbed.controller.mesh.Verdict.percent;

import io.haulbed.controller.mesh.Verdict.Impasse;
import io.haulbed.controller.mesh.Verdict.Move;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The policy that takes flows off overloaded CPUs (section II-C-2), and its hysteresis. */
public final class CpuPolicy {
  private final double threshold;
  private final double margin;
  private final int paths;
  private final Map<Long, Double> hogs = new TreeMap<>();

  public CpuPolicy(double threshold, double margin, int paths) {
    this.threshold = threshold;
    this.margin = margin;
    this.paths = paths;
  }

  /** A node is hogged from above the threshold until it is below the threshold less the margin. */
  public void observe(long node, double load) {
    if (load > threshold || (hogs.containsKey(node) && load >= threshold - margin)) {
      hogs.put(node, load);
    } else {
      hogs.remove(node);
    }
  }

  /** The busiest first. */
  public List<Long> hogged() {
    return hogs.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Moves the heaviest flow that can leave the busiest node. A flow never gains a hogged relay, so
   * each move leaves it with fewer, and two hogged nodes cannot pass it back and forth.
   */
  public <K> Verdict<K, Long> decide(PathSearch search, List<MeshFlow<K>> flows) {
    List<Impasse<Long>> impasses = new ArrayList<>();
    for (long node : hogged()) {
      List<MeshFlow<K>> relayed =
          flows.stream()
              .filter(flow -> flow.path().isRelayedBy(node))
              .sorted(MeshFlow.HEAVIEST_FIRST)
              .toList();
      for (MeshFlow<K> flow : relayed) {
        Optional<MeshPath> path = around(node, flow, search);
        if (path.isPresent()) {
          String reason = describe(node) + "; the new path avoids it";
          return new Verdict<>(Optional.of(new Move<>(flow, path.get(), reason)), impasses);
        }
      }
      String why =
          relayed.isEmpty()
              ? "it relays no flow"
              : "no flow that it relays has a way around it"
                  + (hogs.size() > 1 ? " that adds no other overloaded relay" : "");
      impasses.add(new Impasse<>(node, relayed.size(), describe(node) + ", but " + why));
    }
    return new Verdict<>(Optional.empty(), impasses);
  }

  private Optional<MeshPath> around(long node, MeshFlow<?> flow, PathSearch search) {
    Set<Long> avoided = new HashSet<>(hogs.keySet());
    avoided.removeIf(other -> other != node && flow.path().isRelayedBy(other));
    List<MeshPath> candidates =
        search.byWcett(flow.path().source(), Set.of(flow.path().target()), avoided, paths);
    return new Relocation(search.model().interference(), flow).best(candidates, after -> true);
  }

  private String describe(long node) {
    double load = hogs.getOrDefault(node, 0.0);
    return "the CPU of "
        + Verdict.name(node)
        + " is "
        + percent(load)
        + " busy, "
        + (load > threshold
            ? "above " + percent(threshold)
            : "not yet below " + percent(threshold - margin));
  }
}
