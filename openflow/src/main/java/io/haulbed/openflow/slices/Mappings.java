package io.haulbed.openflow.slices;

import java.util.List;
import java.util.Map;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * An edge node's five mappings (section III-A). An entity that is about to migrate has two places.
 *
 * @param address the node's own, as B-SA and B-DA
 * @param slices slice IDs are local to an area, and a node may be in several
 */
public record Mappings(
    MacAddress address,
    Map<Integer, Integer> segments,
    Map<Station, List<Integer>> ports,
    Map<Station, List<MacAddress>> edgeNodes,
    Map<MacAddress, Entrance> tunnels,
    Map<AreaSegment, Integer> slices) {
  /** A tenant's address, which means something only in its segment. */
  public record Station(int segment, MacAddress mac) {}

  /** The tunnel to take, and the area that it is in. */
  public record Entrance(int area, Backbone.Label label) {}

  /** A segment as one area carries it. */
  public record AreaSegment(int area, int segment) {}
}
