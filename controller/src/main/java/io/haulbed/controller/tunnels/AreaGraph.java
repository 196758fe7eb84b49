package io.haulbed.controller.tunnels;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The links of one area. Ties go to the lowest port, whatever the order of discovery. */
public final class AreaGraph {
  private final Map<Long, List<Arc>> arcsFrom = new HashMap<>();

  /** Takes each link in one direction, or in both. */
  public AreaGraph(Collection<Arc> arcs) {
    arcs.stream()
        .flatMap(arc -> Stream.of(arc, arc.reversed()))
        .distinct()
        .sorted(Comparator.comparingInt(Arc::port))
        .forEach(arc -> arcsFrom.computeIfAbsent(arc.from(), any -> new ArrayList<>()).add(arc));
  }

  List<Arc> from(long node) {
    return arcsFrom.getOrDefault(node, List.of());
  }

  Arc arc(long node, int port) {
    return from(node).stream().filter(arc -> arc.port() == port).findFirst().orElseThrow();
  }

  /** The first arc of a shortest path from each other node that has one. */
  public Map<Long, Arc> towards(long destination) {
    Map<Long, Arc> first = new HashMap<>();
    grow(destination, Set.of(destination), first);
    return first;
  }

  /**
   * Adds to a forest the nodes that reach a root by way of none that is barred or already in it.
   */
  void grow(long root, Set<Long> barred, Map<Long, Arc> forest) {
    Deque<Long> queue = new ArrayDeque<>(List.of(root));
    while (!queue.isEmpty()) {
      for (Arc arc : from(queue.remove())) {
        if (!barred.contains(arc.to()) && !forest.containsKey(arc.to())) {
          forest.put(arc.to(), arc.reversed());
          queue.add(arc.to());
        }
      }
    }
  }

  /** The arcs from a node to the root of its tree; none if it is in no tree. */
  public static List<Arc> follow(long node, Map<Long, Arc> forest) {
    List<Arc> path = new ArrayList<>();
    for (Arc arc = forest.get(node); arc != null; arc = forest.get(arc.to())) {
      path.add(arc);
    }
    return path;
  }

  /** The path through exactly these nodes; empty if one of its links is missing. */
  List<Arc> through(List<Long> nodes) {
    List<Arc> path = new ArrayList<>();
    for (int i = 1; i < nodes.size(); i++) {
      long next = nodes.get(i);
      from(nodes.get(i - 1)).stream()
          .filter(arc -> arc.to() == next)
          .findFirst()
          .ifPresent(path::add);
    }
    return path.size() == nodes.size() - 1 ? path : List.of();
  }
}
