package io.haulbed.controller.allocation;

import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.Radio;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The nodes and the interfaces that send along a path. */
record Footprint(MeshPath path, List<MeshLink> links, Set<Long> nodes, Set<Object> interfaces) {
  private record Socket(long node, int port) {}

  static Footprint of(MeshPath path) {
    List<MeshLink> links = path.links();
    Set<Long> nodes = new HashSet<>();
    Set<Object> interfaces = new HashSet<>();
    for (MeshLink link : links) {
      nodes.add(link.origin());
      interfaces.add(
          link.air() == null
              ? new Socket(link.origin(), link.port())
              : new Radio(link.origin(), link.air().channel()));
    }
    return new Footprint(path, links, nodes, interfaces);
  }

  /** δ (equation 2): 1 if the other path has all of these, and 0 if it has none. */
  double similarity(Footprint other, double lambda) {
    return lambda * shared(interfaces, other.interfaces)
        + (1 - lambda) * shared(nodes, other.nodes);
  }

  private static <T> double shared(Set<T> own, Set<T> others) {
    int count = 0;
    for (T each : own) {
      count += others.contains(each) ? 1 : 0;
    }
    return own.isEmpty() ? 1 : (double) count / own.size();
  }
}
