package io.haulbed.controller.mesh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds small meshes. Each node's ports count from 1 in the order of its links. */
final class Meshes {
  static final int WIRE = 0;

  private record Arc(long from, int port, long to, int channel, double rate) {}

  private final List<Arc> arcs = new ArrayList<>();
  private final Map<Long, Integer> ports = new HashMap<>();
  private final Map<Integer, Double> busy = new HashMap<>();

  /** The paper's Fig. 5a. */
  static Meshes banner() {
    return new Meshes().link(0, 1, 48).link(1, 2, 48).link(2, 4, 48).link(1, 3, 11).link(3, 4, 11);
  }

  Meshes link(long a, long b, int channel) {
    return arc(a, b, channel, 65e6).arc(b, a, channel, 65e6);
  }

  Meshes arc(long from, long to, int channel, double rate) {
    arcs.add(new Arc(from, ports.merge(from, 1, Integer::sum), to, channel, rate));
    return this;
  }

  Meshes busy(int channel, double utilization) {
    busy.put(channel, utilization);
    return this;
  }

  List<MeshLink> links() {
    List<MeshLink> links = new ArrayList<>();
    for (Arc arc : arcs) {
      MeshLink.Air air =
          new MeshLink.Air(arc.channel(), arc.rate(), busy.getOrDefault(arc.channel(), 0.0));
      links.add(new MeshLink(arc.from(), arc.port(), arc.to(), arc.channel() == WIRE ? null : air));
    }
    return links;
  }

  PathSearch search() {
    return new PathSearch(new MeshModel(links(), Airtime.WIFI, 2), 0.5);
  }
}
