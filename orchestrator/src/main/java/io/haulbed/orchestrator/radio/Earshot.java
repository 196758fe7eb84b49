package io.haulbed.orchestrator.radio;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which nodes hear each other: those that are a few radio links apart, on any channels. */
final class Earshot {
  private final Map<String, Set<String>> neighbours = new HashMap<>();

  void link(String a, String b) {
    neighbours.computeIfAbsent(a, any -> new HashSet<>()).add(b);
    neighbours.computeIfAbsent(b, any -> new HashSet<>()).add(a);
  }

  /** The nodes within so many hops of a node, itself included. */
  Set<String> of(String node, int hops) {
    Set<String> reached = new HashSet<>(Set.of(node));
    List<String> edge = List.of(node);
    for (int hop = 0; hop < hops && !edge.isEmpty(); hop++) {
      List<String> next = new ArrayList<>();
      for (String each : edge) {
        for (String neighbour : neighbours.getOrDefault(each, Set.of())) {
          if (reached.add(neighbour)) {
            next.add(neighbour);
          }
        }
      }
      edge = next;
    }
    return reached;
  }
}
