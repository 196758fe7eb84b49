package io.haulbed.controller.mesh;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * The network at one moment (section II-C). Nodes, links and channels are numbered, in an order
 * that does not depend on that of the input, and the searches work on arrays of those numbers.
 */
public final class MeshModel {
  /** In place of a channel's or a radio's number. */
  static final int WIRED = -1;

  /** ETTs are whole picoseconds, so that equal sums are equal in any order. */
  static final double TICKS_PER_SECOND = 1e12;

  static final long WIRE_TICKS = 1;

  /** Which paths over wires a search tells apart. */
  public enum Wires {
    /** One is enough where only airtime counts. */
    SHORTEST_WAY,
    EVERY_WAY
  }

  /** The ways from a node to one neighbour. With the shortest way, a wire stands for them all. */
  static final class Step {
    final int from;
    final int to;
    final int[] links;
    final long leastEtt;
    final boolean wired;

    private Step(MeshModel model, int from, int to, List<Integer> parallel) {
      this.from = from;
      this.to = to;
      int[] usable = new int[parallel.size()];
      long least = Long.MAX_VALUE;
      for (int i = 0; i < usable.length; i++) {
        int link = parallel.get(i);
        least = Math.min(least, model.ett[link]);
        if (model.channel[link] == WIRED && model.wires == Wires.SHORTEST_WAY) {
          usable = new int[] {link};
          break;
        }
        usable[i] = link;
      }
      this.links = usable;
      this.leastEtt = least;
      this.wired = model.channel[usable[0]] == WIRED && model.wires == Wires.SHORTEST_WAY;
    }
  }

  final int channelCount;

  // By link.
  final long[] ett;
  final int[] channel;
  final int[] receiver;

  // By node. Its links are those from firstLink[node] up to firstLink[node + 1].
  final int[] firstLink;
  final Step[][] stepsFrom;
  final Step[][] stepsTo;

  private final List<MeshLink> links;
  private final long[] nodes;
  private final Wires wires;
  private final Interference interference;

  /**
   * No two links may have the same origin and port.
   *
   * @param interferenceHops how far apart the origins of two links may be and still interfere
   */
  public MeshModel(Collection<MeshLink> links, Airtime airtime, int interferenceHops) {
    this(links, airtime, interferenceHops, Wires.SHORTEST_WAY);
  }

  public MeshModel(Collection<MeshLink> links, Airtime airtime, int interferenceHops, Wires wires) {
    this.wires = wires;
    List<MeshLink> sorted = new ArrayList<>(links);
    sorted.sort(Comparator.comparingLong(MeshLink::origin).thenComparingInt(MeshLink::port));
    this.links = List.copyOf(sorted);
    nodes =
        LongStream.concat(
                sorted.stream().mapToLong(MeshLink::origin),
                sorted.stream().mapToLong(MeshLink::receiver))
            .sorted()
            .distinct()
            .toArray();
    ett = new long[sorted.size()];
    channel = new int[sorted.size()];
    receiver = new int[sorted.size()];
    firstLink = new int[nodes.length + 1];
    Map<Integer, Integer> channels = new HashMap<>();
    for (int i = 0; i < sorted.size(); i++) {
      MeshLink link = sorted.get(i);
      MeshLink.Air air = link.air();
      receiver[i] = indexOf(link.receiver());
      firstLink[indexOf(link.origin()) + 1]++;
      ett[i] = air == null ? WIRE_TICKS : Math.round(airtime.ett(air.phyRate()) * TICKS_PER_SECOND);
      channel[i] =
          air == null ? WIRED : channels.computeIfAbsent(air.channel(), key -> channels.size());
    }
    channelCount = channels.size();
    stepsFrom = new Step[nodes.length][];
    List<List<Step>> arriving = new ArrayList<>();
    for (int node = 0; node < nodes.length; node++) {
      firstLink[node + 1] += firstLink[node];
      arriving.add(new ArrayList<>());
    }
    for (int node = 0; node < nodes.length; node++) {
      stepsFrom[node] = steps(node);
      for (Step step : stepsFrom[node]) {
        arriving.get(step.to).add(step);
      }
    }
    stepsTo = arriving.stream().map(steps -> steps.toArray(new Step[0])).toArray(Step[][]::new);
    interference = new Interference(this, airtime, interferenceHops);
  }

  /** By origin, then by port. */
  public List<MeshLink> links() {
    return links;
  }

  public Interference interference() {
    return interference;
  }

  /** The path that leaves each node by the next of these ports; empty if one has no link. */
  public Optional<MeshPath> path(long source, int... ports) {
    int[] path = new int[ports.length];
    int node = indexOf(source);
    for (int i = 0; i < ports.length; i++) {
      path[i] = linkAt(node, ports[i]);
      if (path[i] < 0) {
        return Optional.empty();
      }
      node = receiver[path[i]];
    }
    return Optional.of(new MeshPath(this, source, path));
  }

  int nodeCount() {
    return nodes.length;
  }

  /** Negative for a node that has no link. */
  int indexOf(long node) {
    return Arrays.binarySearch(nodes, node);
  }

  int indexOf(MeshLink link) {
    int index = linkAt(indexOf(link.origin()), link.port());
    checkArgument(index >= 0, "%s is not in the model", link);
    return index;
  }

  boolean[] mark(Collection<Long> some) {
    boolean[] marks = new boolean[nodes.length];
    for (long node : some) {
      if (indexOf(node) >= 0) {
        marks[indexOf(node)] = true;
      }
    }
    return marks;
  }

  private int linkAt(int node, int port) {
    if (node >= 0) {
      for (int link = firstLink[node]; link < firstLink[node + 1]; link++) {
        if (links.get(link).port() == port) {
          return link;
        }
      }
    }
    return -1;
  }

  private Step[] steps(int node) {
    Map<Integer, List<Integer>> byNeighbour = new LinkedHashMap<>();
    for (int link = firstLink[node]; link < firstLink[node + 1]; link++) {
      byNeighbour.computeIfAbsent(receiver[link], key -> new ArrayList<>()).add(link);
    }
    List<Step> steps = new ArrayList<>();
    byNeighbour.forEach((to, parallel) -> steps.add(new Step(this, node, to, parallel)));
    return steps.toArray(new Step[0]);
  }
}
