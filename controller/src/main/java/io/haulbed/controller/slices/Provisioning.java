package io.haulbed.controller.slices;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * What the operator tells the top controller. It says nothing of links.
 *
 * @param slices groups of segments; a segment in none is a slice of its own
 * @param primaryPaths as names of nodes
 */
public record Provisioning(
    List<Site> nodes,
    List<List<Integer>> slices,
    List<Entity> entities,
    List<List<String>> primaryPaths) {
  private static final long FIRST_ADDRESS = 0x0a58_0000_0001L;

  /** A switch. One in several areas is an inter-area node. */
  public record Site(String name, long dpid, List<String> areas, boolean edge) {
    public boolean isInterArea() {
      return areas.size() > 1;
    }
  }

  /** A port of an edge node. */
  public record Place(String node, int port) {}

  /**
   * A tenant's VNF, or one interface of its virtual datapath.
   *
   * @param places where it is, and while it migrates also where it will be
   */
  public record Entity(String name, int segment, MacAddress mac, List<Place> places) {}

  /** Throws {@link IllegalArgumentException} if the parts do not fit together. */
  public Provisioning {
    Map<String, Site> byName = new HashMap<>();
    Set<Long> dpids = new HashSet<>();
    for (Site node : nodes) {
      checkArgument(
          byName.put(node.name(), node) == null && dpids.add(node.dpid()),
          "node %s has the name or the dpid of another",
          node.name());
    }
    Set<Integer> sliced = new HashSet<>();
    slices.stream()
        .flatMap(List::stream)
        .forEach(
            segment -> checkArgument(sliced.add(segment), "segment %s is in two slices", segment));
    Map<Object, String> owners = new HashMap<>();
    for (Entity entity : entities) {
      claim(owners, entity, entity.name(), "name");
      claim(owners, entity, List.of(entity.segment(), entity.mac()), "segment and address");
      for (Place place : entity.places()) {
        Site node = byName.get(place.node());
        checkArgument(
            node != null && node.edge(),
            "%s is at %s, which is not an edge node",
            entity.name(),
            place.node());
        claim(owners, entity, place, "port");
      }
    }
    for (List<String> path : primaryPaths) {
      checkArgument(
          path.size() > 1
              && Set.copyOf(path).size() == path.size()
              && byName.keySet().containsAll(path),
          "the primary path %s must be two or more known nodes, each once",
          path);
      checkArgument(
          isTunnel(path.stream().map(name -> requireNonNull(byName.get(name))).toList()),
          "the primary path %s must stay in one area, and end at edge or inter-area nodes",
          path);
    }
  }

  /** In the order of their numbers, which count from 1. */
  public List<String> areas() {
    return nodes.stream().flatMap(node -> node.areas().stream()).distinct().sorted().toList();
  }

  public long dpidOf(Place place) {
    return nodes.stream()
        .filter(node -> node.name().equals(place.node()))
        .findFirst()
        .orElseThrow()
        .dpid();
  }

  /** Each node's B-SA and B-DA, by datapath ID. */
  Map<Long, MacAddress> addresses() {
    Map<Long, MacAddress> addresses = new HashMap<>();
    nodes.forEach(
        node -> addresses.put(node.dpid(), MacAddress.of(FIRST_ADDRESS + addresses.size())));
    return addresses;
  }

  /** A slice goes by its lowest segment. */
  int sliceOf(int segment) {
    return slices.stream()
        .filter(slice -> slice.contains(segment))
        .findFirst()
        .map(Collections::min)
        .orElse(segment);
  }

  /** With the entity of that name replaced or added, or with null removed. */
  public Provisioning with(String name, @Nullable Entity entity) {
    Map<String, Entity> byName = new LinkedHashMap<>();
    entities.forEach(each -> byName.put(each.name(), each));
    byName.compute(name, (key, old) -> entity);
    return new Provisioning(nodes, slices, List.copyOf(byName.values()), primaryPaths);
  }

  private static boolean isTunnel(List<Site> path) {
    Set<String> shared = new HashSet<>(path.get(0).areas());
    path.forEach(node -> shared.retainAll(node.areas()));
    return !shared.isEmpty()
        && Stream.of(path.get(0), path.get(path.size() - 1))
            .allMatch(end -> end.edge() || end.isInterArea());
  }

  private static void claim(Map<Object, String> owners, Entity entity, Object thing, String words) {
    String owner = owners.putIfAbsent(thing, entity.name());
    checkArgument(owner == null, "%s has the same %s as %s", entity.name(), words, owner);
  }
}
