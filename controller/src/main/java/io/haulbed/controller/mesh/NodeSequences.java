package io.haulbed.controller.mesh;

import io.haulbed.controller.mesh.MeshModel.Step;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The loop-free node sequences from a source to a goal, by rising sum of their least ETTs. This is
 * Yen's algorithm made lazy: a branch waits under a lower bound, and is completed along the goal's
 * tree where that makes no loop. JGraphT's runs a full search per branch, which is too slow here.
 */
final class NodeSequences {
  /** A sequence from the source, held by its last step. */
  private static final class Trail {
    final @Nullable Trail before;
    final @Nullable Step step;
    final int node;
    final int length;
    final long ett;

    Trail(int source) {
      before = null;
      step = null;
      node = source;
      length = 0;
      ett = 0;
    }

    Trail(Trail before, Step step) {
      this.before = before;
      this.step = step;
      node = step.to;
      length = before.length + 1;
      ett = before.ett + step.leastEtt;
    }
  }

  /** All sequences that begin with {@code start}; the best of them begins with {@code known}. */
  private record Branch(Trail start, Trail known, long bound, int order)
      implements Comparable<Branch> {
    @Override
    public int compareTo(Branch other) {
      return bound != other.bound
          ? Long.compare(bound, other.bound)
          : Integer.compare(order, other.order);
    }
  }

  private final MeshModel model;
  private final Goal goal;
  private final Queue<Branch> branches = new PriorityQueue<>();
  private final boolean[] visited;

  /** For the nodes that wires lead to from the source: the one step by which each is entered. */
  private final @Nullable Step[] wiredEntry;

  private int created;

  NodeSequences(MeshModel model, Goal goal, int source) {
    this.model = model;
    this.goal = goal;
    visited = new boolean[model.nodeCount()];
    wiredEntry = new Step[model.nodeCount()];
    Queue<Integer> queue = new ArrayDeque<>();
    queue.add(source);
    while (!queue.isEmpty()) {
      for (Step step : model.stepsFrom[queue.remove()]) {
        if (step.wired && step.to != source && wiredEntry[step.to] == null && goal.allows(step)) {
          wiredEntry[step.to] = step;
          queue.add(step.to);
        }
      }
    }
    if (goal.distance[source] != Goal.UNREACHABLE) {
      Trail start = new Trail(source);
      branches.add(branch(start, start));
    }
  }

  /** No sequence still to come has a smaller sum of ETTs; {@link Goal#UNREACHABLE} at the end. */
  long bound() {
    return branches.isEmpty() ? Goal.UNREACHABLE : branches.element().bound();
  }

  /** Works on the most promising branch, and returns the next sequence if that yields it. */
  Step @Nullable [] advance() {
    Branch branch = branches.remove();
    visit(branch.known());
    Trail end = alongTree(branch.known());
    if (end == null) {
      end = around(branch.start());
      if (end != null) {
        branches.add(branch(branch.start(), end));
      }
      return null;
    }
    visit(end);
    Step[] steps = new Step[end.length];
    for (Trail at = end; at.before != null && at.step != null; at = at.before) {
      steps[at.length - 1] = at.step;
      if (at.length > branch.start().length) {
        visited[at.node] = false;
        for (Step other : model.stepsFrom[at.before.node]) {
          if (other.to != at.node && isOpen(other)) {
            Trail start = new Trail(at.before, other);
            branches.add(branch(start, start));
          }
        }
      }
    }
    return steps;
  }

  private @Nullable Trail alongTree(Trail start) {
    Trail trail = start;
    for (Step step = goal.next[trail.node]; step != null; step = goal.next[trail.node]) {
      if (!isOpen(step)) {
        return null;
      }
      trail = new Trail(trail, step);
    }
    return trail;
  }

  /** A* around the nodes that the start has used. */
  private @Nullable Trail around(Trail start) {
    Queue<Branch> open = new PriorityQueue<>();
    open.add(branch(start, start));
    visited[start.node] = false;
    while (!open.isEmpty()) {
      Trail trail = open.remove().known();
      if (goal.isTarget(trail.node)) {
        return trail;
      }
      if (!visited[trail.node]) {
        visited[trail.node] = true;
        for (Step step : model.stepsFrom[trail.node]) {
          if (isOpen(step)) {
            open.add(branch(start, new Trail(trail, step)));
          }
        }
      }
    }
    return null;
  }

  private boolean isOpen(Step step) {
    return !visited[step.to]
        && goal.allows(step)
        && (wiredEntry[step.to] == null || step.equals(wiredEntry[step.to]));
  }

  private void visit(Trail trail) {
    Arrays.fill(visited, false);
    for (Trail at = trail; at != null; at = at.before) {
      visited[at.node] = true;
    }
  }

  private Branch branch(Trail start, Trail known) {
    return new Branch(start, known, known.ett + goal.distance[known.node], created++);
  }
}
