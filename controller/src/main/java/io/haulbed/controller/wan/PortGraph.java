package io.haulbed.controller.wan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One controller's topology, at any level: switches or gigantic switches, and the links between
 * their ports. A port's number is unique in the network, and says nothing of what lies behind it.
 */
public final class PortGraph {
  /**
   * A switch.
   *
   * @param fabric null for a physical one, which joins its ports at no cost
   */
  public record Box(String name, List<Long> ports, @Nullable Fabric fabric) {}

  /** One direction of a link. */
  public record Arc(long from, long to, Cost cost) {}

  /** The way through one switch. */
  public record Step(String box, long in, long out, Cost cost) {}

  /** A path that leaves by its last step's port. */
  public record Way(Cost cost, Step last, @Nullable Way before) {
    public List<Step> steps() {
      List<Step> steps = new ArrayList<>();
      for (Way way = this; way != null; way = way.before) {
        steps.add(way.last);
      }
      Collections.reverse(steps);
      return steps;
    }
  }

  private record Arrival(Cost cost, long port, @Nullable Way by) {}

  private static final Comparator<Arrival> BEST_FIRST =
      Comparator.comparing(Arrival::cost, Shortest.HOPS)
          .thenComparingLong(arrival -> -arrival.cost().bandwidth())
          .thenComparingLong(Arrival::port);

  private final Map<Long, Box> boxes = new HashMap<>();
  private final Map<Long, Arc> arcs = new HashMap<>();
  private final Map<Long, Cost> outlets;
  private final Map<Long, Map<Long, List<Way>>> searched = new HashMap<>();

  /**
   * Makes a graph that never changes.
   *
   * @param outlets what it costs to leave a physical switch by a port that has no link
   */
  public PortGraph(Collection<Box> boxes, Collection<Arc> arcs, Map<Long, Cost> outlets) {
    boxes.forEach(box -> box.ports().forEach(port -> this.boxes.put(port, box)));
    arcs.forEach(arc -> this.arcs.put(arc.from(), arc));
    this.outlets = outlets;
  }

  public boolean has(long port) {
    return boxes.containsKey(port);
  }

  /** The paths from one port to another that no other beats in all three metrics. */
  public List<Way> ways(long from, long to) {
    return searched.computeIfAbsent(from, this::search).getOrDefault(to, List.of());
  }

  public Optional<Way> best(long from, long to, Cost demand, Shortest shortest) {
    return ways(from, to).stream()
        .filter(way -> way.cost().meets(demand))
        .min(Comparator.comparing(Way::cost, shortest));
  }

  /** Martins' search. JGraphT's knows only sums, and bandwidth is a minimum. */
  private Map<Long, List<Way>> search(long source) {
    Map<Long, List<Way>> found = new HashMap<>();
    Map<Object, List<Cost>> settled = new HashMap<>();
    Queue<Arrival> queue = new PriorityQueue<>(BEST_FIRST);
    queue.add(new Arrival(Cost.FREE, source, null));
    while (!queue.isEmpty()) {
      Arrival arrival = queue.remove();
      Box box = boxes.get(arrival.port());
      if (box == null) {
        continue;
      }
      // In a physical switch it does not matter which port a path came in by.
      Object place = box.fabric() == null ? box.name() : arrival.port();
      if (!Cost.keepBest(
          settled.computeIfAbsent(place, any -> new ArrayList<>()), arrival.cost(), cost -> cost)) {
        continue;
      }
      for (long out : box.ports()) {
        if (out == arrival.port() || out == source) {
          continue;
        }
        for (Cost crossing : crossings(box, arrival.port(), out)) {
          Way way =
              new Way(
                  arrival.cost().plus(crossing),
                  new Step(box.name(), arrival.port(), out, crossing),
                  arrival.by());
          Arc arc = arcs.get(out);
          if (Cost.keepBest(found.computeIfAbsent(out, any -> new ArrayList<>(1)), way, Way::cost)
              && arc != null) {
            queue.add(new Arrival(way.cost().plus(arc.cost()), arc.to(), way));
          }
        }
      }
    }
    return found;
  }

  private List<Cost> crossings(Box box, long in, long out) {
    Fabric fabric = box.fabric();
    return fabric == null ? List.of(outlets.getOrDefault(out, Cost.FREE)) : fabric.between(in, out);
  }
}
