package io.haulbed.controller.tunnels;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Plans a tunnel each way between any two of an area's edge and inter-area nodes.
 *
 * @param endpoints their order decides the tunnel IDs
 * @param givenPaths primary paths that the operator has chosen; each holds both ways while it is
 *     whole
 */
public record AreaPlanner(int area, List<Long> endpoints, List<List<Long>> givenPaths) {
  public AreaPlanner {
    long tunnels = Capacity.tunnelsBetween(endpoints.size());
    checkArgument(
        tunnels <= Capacity.TUNNELS,
        "%s edge and inter-area nodes need %s tunnels, and the B-VID can number %s",
        endpoints.size(),
        tunnels,
        Capacity.TUNNELS);
  }

  /** Ends that no path joins are left out. */
  public Map<Ends, Tunnel> plan(AreaGraph graph) {
    Map<Ends, List<Arc>> given = new HashMap<>();
    for (List<Long> nodes : givenPaths) {
      for (List<Long> way : List.of(nodes, Lists.reverse(nodes))) {
        given.put(new Ends(way.get(0), way.get(way.size() - 1)), graph.through(way));
      }
    }
    Map<Ends, Tunnel> tunnels = new LinkedHashMap<>();
    int id = 0;
    for (long destination : endpoints) {
      Map<Long, Arc> shortest = graph.towards(destination);
      for (long source : endpoints) {
        if (source == destination) {
          continue;
        }
        id++;
        Ends ends = new Ends(source, destination);
        List<Arc> primary = given.getOrDefault(ends, List.of());
        if (primary.isEmpty()) {
          primary = AreaGraph.follow(source, shortest);
        }
        if (!primary.isEmpty()) {
          tunnels.put(ends, new Backups(graph, primary).plan(area, id));
        }
      }
    }
    return tunnels;
  }

  /** The flow entries that the tunnels take in each node. */
  public static Map<Long, Integer> entries(Collection<Tunnel> tunnels) {
    Map<Long, Integer> entries = new HashMap<>();
    tunnels.forEach(
        tunnel ->
            tunnel
                .roles()
                .forEach((node, role) -> entries.merge(node, role.entries().size(), Integer::sum)));
    return entries;
  }
}
