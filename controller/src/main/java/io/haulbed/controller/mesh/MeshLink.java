package io.haulbed.controller.mesh;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;

/**
 * One direction of a link. Its origin and port tell it from parallel ones.
 *
 * @param air null if the link is wired
 */
public record MeshLink(long origin, int port, long receiver, @Nullable Air air) {
  /**
   * What is known of a radio link.
   *
   * @param phyRate in bit/s
   * @param utilization the occupancy that the origin's radio reports
   */
  public record Air(int channel, double phyRate, double utilization) {
    public Air {
      checkArgument(phyRate >= 1, "a PHY rate must be at least 1 bit/s, not %s", phyRate);
      checkArgument(utilization >= 0, "a utilization must be at least 0, not %s", utilization);
    }
  }
}
