package io.haulbed.controller.wan;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.controller.wan.WanLayout.Region;
import io.haulbed.controller.wan.WanLayout.Site;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A checked layout with its look-ups. It never changes. */
public final class Directory {
  private static final int PORT_BITS = 16;
  public static final int HIGHEST_PORT = (1 << PORT_BITS) - 1;

  private final WanLayout layout;
  private final Map<String, Region> regions = new LinkedHashMap<>();
  private final List<Long> switches = new ArrayList<>();
  private final Map<Long, Integer> switchNumbers = new HashMap<>();
  private final Map<Long, String> homes = new HashMap<>();
  private final Map<Long, Cost> costs = new HashMap<>();
  private final Map<Long, Site> sites = new HashMap<>();
  private final Map<Integer, Long> portsByAddress = new HashMap<>();
  private final Map<String, Long> portsByName = new HashMap<>();

  /** Throws {@link IllegalArgumentException} if the layout contradicts itself. */
  public Directory(WanLayout layout) {
    this.layout = layout;
    for (Region region : layout.regions()) {
      checkArgument(
          regions.put(region.name(), region) == null, "two regions are named %s", region.name());
      for (long dpid : region.switches()) {
        checkArgument(homes.put(dpid, region.name()) == null, "switch %s is in two regions", dpid);
        switches.add(dpid);
        switchNumbers.put(dpid, switches.size());
      }
    }
    for (Region region : layout.regions()) {
      lineage(region.name());
      checkArgument(
          region.switches().isEmpty() || children(region.name()).isEmpty(),
          "region %s has both switches and regions",
          region.name());
    }
    checkArgument(
        layout.regions().stream().filter(region -> region.parent() == null).count() == 1,
        "one region must have no parent");
    layout
        .ports()
        .forEach(
            port ->
                costs.put(
                    port(port.dpid(), port.number()),
                    new Cost(1, port.micros(), port.bandwidth())));
    for (Site site : layout.sites()) {
      long port = port(site.dpid(), site.port());
      sites.put(port, site);
      portsByName.put(site.name(), port);
      portsByAddress.put(prefix(site.ip()).bits(), port);
      site.routes().forEach(route -> prefix(route.prefix()));
    }
  }

  public static Prefix prefix(String text) {
    return Prefix.parse(text)
        .orElseThrow(
            () -> new IllegalArgumentException("'" + text + "' is no IPv4 address or prefix"));
  }

  public WanLayout layout() {
    return layout;
  }

  public Region region(String name) {
    Region region = regions.get(name);
    checkArgument(region != null, "there is no region %s", name);
    return region;
  }

  public int index(String region) {
    return layout.regions().indexOf(region(region));
  }

  public List<String> children(String name) {
    return layout.regions().stream()
        .filter(region -> name.equals(region.parent()))
        .map(Region::name)
        .toList();
  }

  /** A region and its ancestors, the root last. */
  public List<String> lineage(String name) {
    List<String> line = new ArrayList<>();
    for (String next = name; next != null; next = region(next).parent()) {
      checkArgument(!line.contains(next), "region %s is its own ancestor", next);
      line.add(next);
    }
    return line;
  }

  /** 1 for a leaf. */
  public int level(String name) {
    return 1 + children(name).stream().mapToInt(this::level).max().orElse(0);
  }

  /** The leaf that each switch starts in. */
  public Map<Long, String> homes() {
    return Collections.unmodifiableMap(homes);
  }

  /** The number by which the whole tree knows a port. It outlasts a change of region. */
  public long port(long dpid, int number) {
    Integer switchNumber = switchNumbers.get(dpid);
    checkArgument(switchNumber != null, "switch %s is in no region", dpid);
    checkArgument(number > 0 && number <= HIGHEST_PORT, "no switch has a port %s", number);
    return ((long) switchNumber << PORT_BITS) | number;
  }

  public long dpid(long port) {
    return switches.get((int) (port >> PORT_BITS) - 1);
  }

  public static int number(long port) {
    return (int) (port & HIGHEST_PORT);
  }

  /** What is stated of the link that leaves a port. */
  public Cost stated(long port) {
    return costs.getOrDefault(port, new Cost(1, 0, Cost.UNLIMITED));
  }

  public Optional<Site> site(long port) {
    return Optional.ofNullable(sites.get(port));
  }

  public String siteName(long port) {
    return site(port).map(Site::name).orElse("port " + port);
  }

  public Optional<Long> portOfAddress(int address) {
    return Optional.ofNullable(portsByAddress.get(address));
  }

  public Optional<Long> portOfSite(String name) {
    return Optional.ofNullable(portsByName.get(name));
  }
}
