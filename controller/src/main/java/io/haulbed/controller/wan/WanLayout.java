package io.haulbed.controller.wan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the management plane configures (section 3.3). It names no link.
 *
 * @param threshold the share by which an exposed bandwidth may be out of date
 * @param optimizeMillis between rounds of region optimization; 0 for none
 * @param loadBounds the share by which a region's load may differ from that of its first borders
 */
public record WanLayout(
    List<Region> regions,
    List<Port> ports,
    List<Site> sites,
    Shortest shortest,
    double threshold,
    int idleSeconds,
    long optimizeMillis,
    double loadBounds) {
  private static final int FIRST_PORT_OFFSET = 8;

  /** A controller. Only a leaf has switches, by their datapath IDs. */
  public record Region(
      String name, @Nullable String parent, List<Long> switches, boolean standby) {}

  /** The latency and the bandwidth of what a port sends. One that is not listed has no limit. */
  public record Port(long dpid, int number, long micros, long bandwidth) {}

  /** A middlebox if it has a type, an egress point if it has routes, and else a base station. */
  public record Site(
      String name,
      long dpid,
      int port,
      String ip,
      String mac,
      @Nullable String type,
      List<ExternalRoute> routes) {}

  /** What lies between an egress point and a prefix. */
  public record ExternalRoute(String prefix, int hops, long micros) {}

  /**
   * Where an instance of a region's controller takes switches. It takes children one port higher.
   *
   * @param base the management plane's port
   * @param instance 0, or 1 for the second of a pair
   */
  public static int openFlowPort(int base, int regionIndex, int instance) {
    return base + FIRST_PORT_OFFSET + 4 * regionIndex + 2 * instance;
  }
}
