package io.haulbed.controller.tunnels;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/**
 * Where a packet goes by a tunnel's entries, with some links dead.
 *
 * @param arcs those that it crosses, in order
 */
public record Journey(List<Arc> arcs, End end) {
  /** How a journey ends. */
  public enum End {
    DELIVERED,
    DROPPED,
    LOOPED
  }

  private record State(long node, int failure) {}

  public static Journey of(AreaGraph graph, Tunnel tunnel, Predicate<Arc> isDead) {
    return of(
        graph,
        new Ends(tunnel.primary().get(0).from(), tunnel.destination()),
        tunnel::entriesAt,
        isDead);
  }

  /**
   * The first entry of a node's table that matches decides, and in it the first bucket that is
   * live.
   */
  static Journey of(
      AreaGraph graph,
      Ends ends,
      LongFunction<List<NodeRole.Entry>> tables,
      Predicate<Arc> isDead) {
    List<Arc> arcs = new ArrayList<>();
    Set<State> seen = new HashSet<>();
    State state = new State(ends.source(), 0);
    while (state.node() != ends.destination()) {
      if (!seen.add(state)) {
        return new Journey(arcs, End.LOOPED);
      }
      State at = state;
      NodeRole.Bucket bucket =
          tables.apply(at.node()).stream()
              .filter(entry -> entry.failure() == NodeRole.ANY || entry.failure() == at.failure())
              .limit(1)
              .flatMap(entry -> entry.buckets().stream())
              .filter(each -> !isDead.test(graph.arc(at.node(), each.port())))
              .findFirst()
              .orElse(null);
      if (bucket == null) {
        return new Journey(arcs, End.DROPPED);
      }
      Arc arc = graph.arc(at.node(), bucket.port());
      arcs.add(arc);
      state =
          new State(arc.to(), bucket.failure() == NodeRole.ANY ? at.failure() : bucket.failure());
    }
    return new Journey(arcs, End.DELIVERED);
  }
}
