package io.haulbed.controller.mesh;

import io.haulbed.controller.mesh.MeshModel.Step;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Every node's shortest way to the nearest of some targets. Ties go to the lowest port, which
 * JGraphT's search cannot promise.
 */
final class Goal {
  static final long UNREACHABLE = Long.MAX_VALUE;

  private record Reached(int node, long distance) implements Comparable<Reached> {
    @Override
    public int compareTo(Reached other) {
      return Long.compare(distance, other.distance);
    }
  }

  final long[] distance;

  /** Null at a target, and where none can be reached. */
  final @Nullable Step[] next;

  /** Whether that way has no radio link: the node is a gateway, or lies behind one. */
  private final boolean[] wired;

  private final boolean[] avoided;

  /**
   * @param avoided nodes that may start or end a path, but not relay it
   */
  Goal(MeshModel model, boolean[] targets, boolean[] avoided, ToLongFunction<Step> length) {
    this.avoided = avoided;
    distance = new long[model.nodeCount()];
    next = new Step[model.nodeCount()];
    wired = targets.clone();
    Arrays.fill(distance, UNREACHABLE);
    Queue<Reached> queue = new PriorityQueue<>();
    for (int node = 0; node < targets.length; node++) {
      if (targets[node]) {
        distance[node] = 0;
        queue.add(new Reached(node, 0));
      }
    }
    while (!queue.isEmpty()) {
      Reached reached = queue.remove();
      if (reached.distance() > distance[reached.node()] || !mayEnter(reached.node())) {
        continue;
      }
      for (Step step : model.stepsTo[reached.node()]) {
        long through = reached.distance() + length.applyAsLong(step);
        Step rival = next[step.from];
        if (through < distance[step.from]) {
          distance[step.from] = through;
          queue.add(new Reached(step.from, through));
        } else if (through > distance[step.from]
            || rival == null
            || rival.links[0] < step.links[0]) {
          continue;
        }
        next[step.from] = step;
        wired[step.from] = step.wired && wired[step.to];
      }
    }
  }

  boolean isTarget(int node) {
    return distance[node] == 0;
  }

  boolean mayEnter(int node) {
    return isTarget(node) || (!avoided[node] && distance[node] != UNREACHABLE);
  }

  /** From a gateway on, only the shortest way is worth a look: no other saves any airtime. */
  boolean allows(Step step) {
    return mayEnter(step.to) && (!wired[step.from] || step.equals(next[step.from]));
  }
}
