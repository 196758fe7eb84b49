package io.haulbed.controller.slices;

import io.haulbed.openflow.slices.Mappings;
import java.util.List;
import java.util.Map;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * An inter-area node's mappings (section III-B). The tunnel that it picks also decides the port.
 *
 * @param tunnels by the destination edge node's address
 * @param sliceIds for each slice, its ID in each of the node's areas
 */
public record Crossing(
    Map<MacAddress, Mappings.Entrance> tunnels, List<Map<Integer, Integer>> sliceIds) {}
