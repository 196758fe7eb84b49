package io.haulbed.controller.slices;

import io.haulbed.openflow.slices.Mappings;

/**
 * All that the layers above an area know of one of its tunnels.
 *
 * @param whole false if the area controller sees no path for it now, and has left the last one in
 *     place
 */
public record TunnelOffer(
    long source, long destination, Mappings.Entrance entrance, boolean whole) {}
