package io.haulbed.controller.tunnels;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Plans one tunnel's backup subpaths under the two rules of section IV-A: they serve only links of
 * the primary path, and rejoin it beyond the link that failed.
 *
 * <p>A node off the primary path has one entry for the tunnel, so subpaths that meet go on
 * together. The two rules alone would let them part again. Here each such node leads to the
 * furthest place on the primary path that it can reach, which suits every failure that any way
 * through it could.
 */
final class Backups {
  private record Detour(Arc first, int rejoins, int hops) {}

  private static final Comparator<Detour> BEST_FIRST =
      Comparator.<Detour>comparingInt(detour -> -detour.rejoins()).thenComparingInt(Detour::hops);

  private final AreaGraph graph;
  private final List<Arc> primary;
  private final Map<Long, Integer> places = new HashMap<>();
  private final Map<Long, Arc> backupHops = new HashMap<>();

  Backups(AreaGraph graph, List<Arc> primary) {
    this.graph = graph;
    this.primary = primary;
    places.put(primary.get(0).from(), 0);
    primary.forEach(arc -> places.put(arc.to(), places.size()));
    for (int hop = primary.size() - 1; hop >= 0; hop--) {
      graph.grow(primary.get(hop).to(), places.keySet(), backupHops);
    }
  }

  Tunnel plan(int area, int id) {
    List<Optional<Detour>> detours = primary.stream().map(this::detourAround).toList();
    List<List<Integer>> recovers = new ArrayList<>();
    List<Arc> unprotected = new ArrayList<>();
    for (int place = 0; place < primary.size(); place++) {
      recovers.add(new ArrayList<>());
      int helper = place < Capacity.HOPS ? nearestHelper(detours, place) : -1;
      if (helper >= 0) {
        recovers.get(helper).add(place);
      } else if (detours.get(place).isEmpty()) {
        unprotected.add(primary.get(place));
      }
    }
    Map<Long, NodeRole> roles = new LinkedHashMap<>();
    for (int place = 0; place < primary.size(); place++) {
      Optional<Arc> detour = detours.get(place).map(Detour::first);
      // Failures can stretch a path beyond the F-ID's range. Nodes out there turn nothing back.
      int back =
          place == 0 || place >= Capacity.HOPS ? NodeRole.NONE : primary.get(place - 1).farPort();
      roles.put(
          primary.get(place).from(),
          new NodeRole(
              place,
              primary.get(place).port(),
              detour.map(Arc::port).orElse(NodeRole.NONE),
              back,
              List.copyOf(recovers.get(place))));
      detour.ifPresent(
          first ->
              AreaGraph.follow(first.to(), backupHops)
                  .forEach(arc -> roles.putIfAbsent(arc.from(), NodeRole.backup(arc.port()))));
    }
    return Tunnel.of(area, id, primary, roles, unprotected);
  }

  /** A parallel link, or a chord of a given primary path, counts as a subpath with no node. */
  private Optional<Detour> detourAround(Arc hop) {
    int place = requireNonNull(places.get(hop.from()));
    Detour best = null;
    for (Arc first : graph.from(hop.from())) {
      List<Arc> rest = AreaGraph.follow(first.to(), backupHops);
      long end = rest.isEmpty() ? first.to() : rest.get(rest.size() - 1).to();
      Detour detour = new Detour(first, places.getOrDefault(end, -1), rest.size());
      if (!first.equals(hop)
          && detour.rejoins() > place
          && (best == null || BEST_FIRST.compare(detour, best) < 0)) {
        best = detour;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The last place before a failure whose subpath rejoins beyond it, or -1. */
  private static int nearestHelper(List<Optional<Detour>> detours, int failure) {
    int place = failure - 1;
    while (place >= 0 && detours.get(place).map(Detour::rejoins).orElse(0) <= failure) {
      place--;
    }
    return place;
  }
}
