package io.haulbed.controller.slices;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.slices.Provisioning.Entity;
import io.haulbed.controller.slices.Provisioning.Place;
import io.haulbed.controller.slices.Provisioning.Site;
import io.haulbed.openflow.slices.Mappings;
import io.haulbed.openflow.slices.Mappings.Entrance;
import io.haulbed.openflow.slices.Mappings.Station;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.projectfloodlight.openflow.types.MacAddress;

/** Provisions slices: it works out the mappings of every edge and inter-area node. */
public final class TopController {
  private static final int SLICE_BITS = 12;

  private final Provisioning wanted;
  private final List<String> areas;
  private final Map<Long, MacAddress> addresses;
  private final Map<String, Long> dpids = new HashMap<>();

  /** By the node that takes them, and then by the destination's address. */
  private final Map<Long, Map<MacAddress, Entrance>> tunnels = new HashMap<>();

  public TopController(Provisioning wanted, List<TunnelOffer> offers) {
    this.wanted = wanted;
    areas = wanted.areas();
    addresses = wanted.addresses();
    Level1Controller level1 =
        new Level1Controller(
            wanted.nodes().stream()
                .filter(Site::isInterArea)
                .map(Site::dpid)
                .collect(Collectors.toSet()),
            offers);
    for (Site node : wanted.nodes()) {
      dpids.put(node.name(), node.dpid());
      if (node.edge()) {
        level1
            .tunnelsTowards(node.dpid())
            .forEach(
                (from, tunnel) ->
                    tunnels
                        .computeIfAbsent(from, any -> new LinkedHashMap<>())
                        .put(addressOf(node.name()), tunnel));
      }
    }
  }

  /** A node hears only of the segments that it has an entity in. */
  public Mappings mappingsOf(Site node) {
    Map<Integer, Integer> segments = new TreeMap<>();
    for (Entity entity : wanted.entities()) {
      entity.places().stream()
          .filter(place -> place.node().equals(node.name()))
          .forEach(place -> segments.put(place.port(), entity.segment()));
    }
    Set<Integer> present = Set.copyOf(segments.values());
    Map<Station, List<Integer>> ports = new LinkedHashMap<>();
    Map<Station, List<MacAddress>> edgeNodes = new LinkedHashMap<>();
    Map<MacAddress, Entrance> ways = new LinkedHashMap<>();
    for (Entity entity : wanted.entities()) {
      Station station = new Station(entity.segment(), entity.mac());
      for (Place place : present.contains(entity.segment()) ? entity.places() : List.<Place>of()) {
        MacAddress there = addressOf(place.node());
        if (place.node().equals(node.name())) {
          ports.computeIfAbsent(station, any -> new ArrayList<>()).add(place.port());
        } else if (!edgeNodes.computeIfAbsent(station, any -> new ArrayList<>()).contains(there)) {
          requireNonNull(edgeNodes.get(station)).add(there);
          Optional.ofNullable(tunnelsOf(node).get(there))
              .ifPresent(tunnel -> ways.put(there, tunnel));
        }
      }
    }
    Map<Mappings.AreaSegment, Integer> slices = new LinkedHashMap<>();
    for (int segment : present) {
      sliceIds(node, wanted.sliceOf(segment))
          .forEach((area, id) -> slices.put(new Mappings.AreaSegment(area, segment), id));
    }
    return new Mappings(addressOf(node.name()), segments, ports, edgeNodes, ways, slices);
  }

  public Crossing crossingOf(Site node) {
    return new Crossing(
        tunnelsOf(node),
        wanted.entities().stream()
            .map(entity -> wanted.sliceOf(entity.segment()))
            .distinct()
            .map(slice -> sliceIds(node, slice))
            .toList());
  }

  /** The IDs follow from the provisioning alone, so a restarted controller picks the same. */
  private Map<Integer, Integer> sliceIds(Site node, int slice) {
    Map<Integer, Integer> ids = new TreeMap<>();
    node.areas().stream()
        .map(name -> areas.indexOf(name) + 1)
        .forEach(area -> ids.put(area, area << SLICE_BITS | slice));
    return ids;
  }

  private Map<MacAddress, Entrance> tunnelsOf(Site node) {
    return tunnels.getOrDefault(node.dpid(), Map.of());
  }

  private MacAddress addressOf(String node) {
    return requireNonNull(addresses.get(dpids.get(node)));
  }
}
