package io.haulbed.controller.wan;

import io.haulbed.controller.wan.PortGraph.Way;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the path from a base station, through middleboxes, to an egress point (section 4.2). */
public final class Routing {
  /**
   * A port that leads to the destination.
   *
   * @param beyond the external metrics from there
   */
  public record Outlet(long port, Cost beyond) {}

  /** A stretch between two of the station, the middleboxes and the egress point. */
  public record Leg(long from, long to, Cost cost) {}

  /** A whole path. Its cost includes the external part. */
  public record Itinerary(List<Leg> legs, long end, Cost cost) {}

  private Routing() {}

  /**
   * The shortest path that meets the demand.
   *
   * @param chain for each type of middlebox in turn, the ports of its instances
   */
  public static Optional<Itinerary> best(
      PortGraph graph,
      long station,
      List<List<Long>> chain,
      List<Outlet> outlets,
      Cost demand,
      Shortest shortest) {
    List<Itinerary> reached = List.of(new Itinerary(List.of(), station, Cost.FREE));
    for (List<Long> instances : chain) {
      reached =
          extend(
              graph,
              reached,
              instances.stream().map(port -> new Outlet(port, Cost.FREE)).toList(),
              demand);
    }
    return extend(graph, reached, outlets, demand).stream()
        .min(Comparator.comparing(Itinerary::cost, shortest));
  }

  private static List<Itinerary> extend(
      PortGraph graph, List<Itinerary> starts, List<Outlet> stops, Cost demand) {
    List<Itinerary> all = new ArrayList<>();
    for (Outlet stop : stops) {
      List<Itinerary> best = new ArrayList<>();
      for (Itinerary start : starts) {
        for (Way way : graph.ways(start.end(), stop.port())) {
          Cost cost = start.cost().plus(way.cost()).plus(stop.beyond());
          if (cost.meets(demand)) {
            List<Leg> legs = new ArrayList<>(start.legs());
            legs.add(new Leg(start.end(), stop.port(), way.cost()));
            Cost.keepBest(best, new Itinerary(legs, stop.port(), cost), Itinerary::cost);
          }
        }
      }
      all.addAll(best);
    }
    return all;
  }
}
