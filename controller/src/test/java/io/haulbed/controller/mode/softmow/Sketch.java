package io.haulbed.controller.mode.softmow;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Longs;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.Shortest;
import io.haulbed.controller.wan.WanLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds a layout. Switch n gets a base station {@code bn}, whose address is 10.0.0.n. */
final class Sketch {
  static final int MOBILE = Directory.prefix("192.0.2.1").bits();
  static final int SERVER = Directory.prefix("203.0.113.5").bits();
  static final Bearer.Id BEARER = new Bearer.Id(MOBILE, SERVER, true);
  static final long RATE = 100_000_000;

  private final List<WanLayout.Region> regions = new ArrayList<>();
  private final List<WanLayout.Port> ports = new ArrayList<>();
  private final List<WanLayout.Site> sites = new ArrayList<>();
  private final Map<WanLayout.Port, WanLayout.Port> cables = new HashMap<>();

  /** Both egress points are 10 hops from the prefix. */
  static Sketch figure4() {
    return new Sketch()
        .region("C1", "root", 1)
        .region("C2", "root", 2, 3, 4)
        .region("root", null)
        .line(1, 2, 3, 4)
        .egress("E1", 1, 10, 0)
        .egress("E2", 4, 10, 0);
  }

  /** West has two equal ways from 1 to 4. Two links lead east: from 4, and a longer way from 3. */
  static Sketch twoRegions() {
    return new Sketch()
        .region("west", "root", 1, 2, 3, 4)
        .region("east", "root", 5, 6, 7, 8)
        .region("root", null)
        .line(1, 2, 4, 5)
        .line(1, 3, 4)
        .line(3, 8, 7, 6, 5)
        .egress("e", 5, 0, 0);
  }

  static SimulatedWan.Journey up(SimulatedTree tree, String station) {
    SimulatedWan.Journey journey = tree.wan.send(port(tree, station), MOBILE, SERVER);
    tree.pass(100);
    return journey;
  }

  static long port(SimulatedTree tree, String site) {
    return tree.directory.portOfSite(site).orElseThrow();
  }

  /** From a base station to the server, beyond an egress point. */
  static Bearer bearer(SimulatedTree tree, String station, Cost demand, String... chain) {
    return new Bearer(BEARER, port(tree, station), 0, demand, List.of(chain), 0, false);
  }

  Sketch region(String name, String parent, long... switches) {
    regions.add(new WanLayout.Region(name, parent, Longs.asList(switches), false));
    Arrays.stream(switches)
        .forEach(dpid -> site("b" + dpid, dpid, null, List.of(), Cost.UNLIMITED));
    return this;
  }

  /** Links of 5 ms along some switches. */
  Sketch line(long... switches) {
    for (int i = 1; i < switches.length; i++) {
      link(switches[i - 1], switches[i], 5000, RATE);
    }
    return this;
  }

  Sketch link(long a, long b, long micros, long rate) {
    WanLayout.Port first = port(a, micros, rate);
    WanLayout.Port second = port(b, micros, rate);
    cables.put(first, second);
    cables.put(second, first);
    return this;
  }

  Sketch egress(String name, long dpid, int hops, long micros) {
    return site(
        name,
        dpid,
        null,
        List.of(new WanLayout.ExternalRoute("203.0.113.0/24", hops, micros)),
        Cost.UNLIMITED);
  }

  Sketch middlebox(String name, long dpid, String type, long capacity) {
    return site(name, dpid, type, List.of(), capacity);
  }

  SimulatedTree start(Shortest shortest, double loadBounds) {
    return new SimulatedTree(
        new WanLayout(regions, ports, sites, shortest, 0.1, 10, 0, loadBounds), cables);
  }

  SimulatedTree start() {
    return start(Shortest.HOPS, 0.3);
  }

  private Sketch site(
      String name, long dpid, String type, List<WanLayout.ExternalRoute> routes, long capacity) {
    sites.add(
        new WanLayout.Site(
            name,
            dpid,
            port(dpid, 0, capacity).number(),
            "10.0.0." + (sites.size() + 1),
            "02:00:00:00:00:01",
            type,
            routes));
    return this;
  }

  private WanLayout.Port port(long dpid, long micros, long rate) {
    ports.add(
        new WanLayout.Port(
            dpid,
            1 + (int) ports.stream().filter(port -> port.dpid() == dpid).count(),
            micros,
            rate));
    return Iterables.getLast(ports);
  }
}
