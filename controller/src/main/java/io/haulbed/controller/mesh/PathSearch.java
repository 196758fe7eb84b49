package io.haulbed.controller.mesh;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.controller.mesh.MeshModel.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds paths in one model, and remembers them.
 *
 * <p>WCETT is not isotonic: the best path need not begin with a best path, so Dijkstra's algorithm
 * can miss it. The search therefore takes node sequences by rising sum of ETTs, which is isotonic
 * and bounds WCETT from below, and tries the choices of channel along each.
 *
 * <p>A path is loop-free and ends at the first target that it meets. Of those that differ only in
 * the wires at their start or end, or in having a radio link beside a wire, only a shortest counts,
 * unless the model has {@link MeshModel.Wires#EVERY_WAY}.
 */
public final class PathSearch {
  /**
   * The search gives up proving its answer after this many node sequences, or K if that is more.
   */
  static final int MOST_SEQUENCES = 64;

  private record Destination(Set<Long> targets, Set<Long> avoided) {}

  private record Query(long source, Destination destination, int count) {}

  private final MeshModel model;
  private final double beta;
  private final Map<Destination, Goal> goals = new HashMap<>();
  private final Map<Query, List<MeshPath>> answers = new HashMap<>();

  public PathSearch(MeshModel model, double beta) {
    checkArgument(beta >= 0 && beta <= 1, "beta must be from 0 to 1, not %s", beta);
    this.model = model;
    this.beta = beta;
  }

  public MeshModel model() {
    return model;
  }

  /**
   * Up to K paths by rising WCETT, and at least one if there is any. So that the channel variants
   * of one route cannot hide every detour, half of K, rounded up, goes to the best path of each of
   * the best node sequences. The rest goes to the best other paths.
   *
   * <p>That answer is exact unless {@link #MOST_SEQUENCES} or {@link Shortlist#MOST_TRIES} is
   * reached, and is then the same choice among the paths that were tried. Of equal paths the first
   * found wins, in an order that depends only on node and port numbers.
   *
   * @param avoided nodes that may start or end a path, but not relay it
   */
  public List<MeshPath> byWcett(long source, Set<Long> targets, Set<Long> avoided, int count) {
    checkArgument(count > 0, "the number of paths must be positive, not %s", count);
    Destination destination = new Destination(Set.copyOf(targets), Set.copyOf(avoided));
    return answers.computeIfAbsent(new Query(source, destination, count), this::search);
  }

  /** A path with the fewest hops. Ties go to the lowest port number at each node. */
  public Optional<MeshPath> byHopCount(long source, Set<Long> targets, Set<Long> avoided) {
    if (targets.contains(source)) {
      return model.path(source);
    }
    Goal goal = new Goal(model, model.mark(targets), model.mark(avoided), step -> 1);
    int node = model.indexOf(source);
    if (node < 0 || goal.distance[node] == Goal.UNREACHABLE) {
      return Optional.empty();
    }
    int[] links = new int[(int) goal.distance[node]];
    for (int hop = 0; hop < links.length; hop++) {
      int link = model.firstLink[node];
      while (!goal.mayEnter(model.receiver[link])
          || goal.distance[model.receiver[link]] >= goal.distance[node]) {
        link++;
      }
      links[hop] = link;
      node = model.receiver[link];
    }
    return Optional.of(new MeshPath(model, source, links));
  }

  /** As many of the nodes as one path can do without as relays. The earlier ones come first. */
  public Set<Long> avoidable(long source, Set<Long> targets, List<Long> nodes) {
    List<Long> avoided = new ArrayList<>();
    for (Long node : nodes) {
      avoided.add(node);
      if (byHopCount(source, targets, Set.copyOf(avoided)).isEmpty()) {
        avoided.remove(node);
      }
    }
    return Set.copyOf(avoided);
  }

  private List<MeshPath> search(Query query) {
    int source = model.indexOf(query.source());
    if (source < 0) {
      return query.destination().targets().contains(query.source())
          ? model.path(query.source()).stream().toList()
          : List.of();
    }
    NodeSequences sequences =
        new NodeSequences(model, goals.computeIfAbsent(query.destination(), this::goal), source);
    Shortlist shortlist = new Shortlist(model, beta, query.count());
    int left = Math.max(MOST_SEQUENCES, query.count());
    while (left > 0
        && sequences.bound() != Goal.UNREACHABLE
        && shortlist.hasRoomFor(sequences.bound())) {
      Step[] sequence = sequences.advance();
      if (sequence != null) {
        shortlist.consider(sequence);
        left--;
      }
    }
    return shortlist.paths(query.source());
  }

  private Goal goal(Destination destination) {
    return new Goal(
        model,
        model.mark(destination.targets()),
        model.mark(destination.avoided()),
        step -> step.leastEtt);
  }
}
