package io.haulbed.orchestrator.study;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jgrapht.alg.util.UnionFind;

/** Infers groups of base stations from their handovers (SoftMoW, section 7.1). */
final class StationGroups {
  private StationGroups() {}

  /**
   * Names each station's group. The paper removes the lightest edge until a component is small
   * enough. Adding the edges from the heaviest down passes through the same components, so a group
   * is one that its next edge makes too large.
   */
  static Map<String, String> infer(List<CellTrace.Count> trace, int largest) {
    Map<String, List<String>> members = new LinkedHashMap<>();
    Map<List<String>, Double> weights = new LinkedHashMap<>();
    for (CellTrace.Count count : trace) {
      members.computeIfAbsent(count.from(), List::of);
      if (count.isHandover()) {
        members.computeIfAbsent(count.to(), List::of);
        weights.merge(
            count.from().compareTo(count.to()) < 0
                ? List.of(count.from(), count.to())
                : List.of(count.to(), count.from()),
            count.count(),
            Double::sum);
      }
    }
    Map<String, String> groups = new TreeMap<>();
    Consumer<List<String>> close =
        component -> {
          if (component.size() <= largest) {
            component.forEach(station -> groups.put(station, component.get(0)));
          }
        };
    UnionFind<String> components = new UnionFind<>(members.keySet());
    for (Map.Entry<List<String>, Double> edge :
        weights.entrySet().stream()
            .sorted(Map.Entry.<List<String>, Double>comparingByValue().reversed())
            .toList()) {
      String a = components.find(edge.getKey().get(0));
      String b = components.find(edge.getKey().get(1));
      if (!a.equals(b)) {
        List<List<String>> halves =
            List.of(requireNonNull(members.remove(a)), requireNonNull(members.remove(b)));
        // One more than fits is enough to know that a component is too large.
        List<String> joined = halves.stream().flatMap(List::stream).limit(largest + 1L).toList();
        if (joined.size() > largest) {
          halves.forEach(close);
        }
        components.union(a, b);
        members.put(components.find(a), joined);
      }
    }
    members.values().forEach(close);
    return groups;
  }
}
