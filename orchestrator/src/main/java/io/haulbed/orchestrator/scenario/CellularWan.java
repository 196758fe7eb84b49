package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What SoftMoW's management plane is told. Every host that is neither an egress point nor a
 * middlebox is a base station.
 *
 * @param regions the whole tree, the root included
 * @param optimizeEvery null if regions never change, and zero if they do only on request
 */
public record CellularWan(
    List<Region> regions,
    List<Route> routes,
    List<Middlebox> middleboxes,
    boolean byLatency,
    Ratio threshold,
    Duration idleTimeout,
    @Nullable Duration optimizeEvery,
    Ratio loadBounds) {
  /** The size of an MPLS label. */
  public static final int LABEL_BYTES = 4;

  /** A controller. Only a leaf has switches. */
  public record Region(
      String name, @Nullable String parent, List<String> switches, boolean standby) {}

  /** What lies between an egress point and a prefix. */
  public record Route(String host, HostAddress prefix, int hops, Duration latency) {}

  /** A host that sends back whatever it is given. */
  public record Middlebox(String host, String type, Rate capacity) {}

  public Set<String> switches() {
    return regions.stream()
        .flatMap(region -> region.switches().stream())
        .collect(Collectors.toSet());
  }

  public boolean hasStandby() {
    return regions.stream().anyMatch(Region::standby);
  }

  public boolean isMiddlebox(String host) {
    return middleboxes.stream().anyMatch(box -> box.host().equals(host));
  }

  public boolean isStation(String host) {
    return !isMiddlebox(host) && routes.stream().noneMatch(route -> route.host().equals(host));
  }

  /** An egress point's longest prefix that covers an address. */
  public Optional<Route> route(String host, HostAddress address) {
    return routes.stream()
        .filter(route -> route.host().equals(host) && route.prefix().covers(address))
        .max(Comparator.comparingInt(route -> route.prefix().prefixLength()));
  }
}
