package io.haulbed.controller.view;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.alg.interfaces.ShortestPathAlgorithm.SingleSourcePaths;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DirectedPseudograph;
import org.jgrapht.graph.EdgeReversedGraph;
import org.jgrapht.traverse.BreadthFirstIterator;
import org.jspecify.annotations.Nullable;

/** The connected switches, their live ports and the directed links between them. */
public final class Topology {
  /** Distance tables grow with the square of the network, so only the latest are kept. */
  private static final int CACHED_DESTINATIONS = 128;

  private final Graph<Long, Link> graph = new DirectedPseudograph<>(null, null, false);
  private final Map<Long, Set<SwitchPort>> livePorts = new HashMap<>();
  private final Map<SwitchPort, Link> linkBySource = new HashMap<>();
  private final Set<SwitchPort> trunks = new HashSet<>();
  private final Map<Long, SingleSourcePaths<Long, Link>> distancesTo = new LinkedHashMap<>();
  private long linkChanges;

  public void addSwitch(long dpid) {
    graph.addVertex(dpid);
    livePorts.putIfAbsent(dpid, new LinkedHashSet<>());
  }

  /** Removes a switch with its ports and links. */
  public void removeSwitch(long dpid) {
    linksOf(dpid).forEach(this::removeLink);
    graph.removeVertex(dpid);
    livePorts.remove(dpid);
  }

  public List<Long> switches() {
    return List.copyOf(graph.vertexSet());
  }

  public boolean hasSwitch(long dpid) {
    return graph.containsVertex(dpid);
  }

  /** Records whether a port of a known switch has carrier, and returns whether that is news. */
  public boolean setLive(SwitchPort port, boolean live) {
    Set<SwitchPort> ports = livePorts.get(port.dpid());
    return ports != null && (live ? ports.add(port) : ports.remove(port));
  }

  public boolean isLive(SwitchPort port) {
    return livePorts.getOrDefault(port.dpid(), Set.of()).contains(port);
  }

  public List<SwitchPort> livePortsOf(long dpid) {
    return List.copyOf(livePorts.getOrDefault(dpid, Set.of()));
  }

  /**
   * Records that a port leads to another switch, and returns whether that is news. It is never
   * undone: a dead link that passed for a host port would carry floods when it came back.
   */
  public boolean markTrunk(SwitchPort port) {
    return trunks.add(port);
  }

  public boolean isTrunk(SwitchPort port) {
    return trunks.contains(port);
  }

  /** Adds a link between known switches, from a port that has none. */
  public void addLink(Link link) {
    graph.addEdge(link.source().dpid(), link.target().dpid(), link);
    linkBySource.put(link.source(), link);
    distancesTo.clear();
    linkChanges++;
  }

  public void removeLink(Link link) {
    graph.removeEdge(link);
    linkBySource.remove(link.source(), link);
    distancesTo.clear();
    linkChanges++;
  }

  public @Nullable Link linkFrom(SwitchPort port) {
    return linkBySource.get(port);
  }

  public List<Link> links() {
    return List.copyOf(graph.edgeSet());
  }

  /** Grows whenever a link comes or goes, so that what was derived from the links can be kept. */
  public long linkChanges() {
    return linkChanges;
  }

  /** The links that start or end at a switch. */
  public List<Link> linksOf(long dpid) {
    return hasSwitch(dpid) ? List.copyOf(graph.edgesOf(dpid)) : List.of();
  }

  /** The switches that a packet can get to from this one, itself included. */
  public List<Long> reachableFrom(long dpid) {
    return hasSwitch(dpid)
        ? Lists.newArrayList(new BreadthFirstIterator<>(graph, dpid))
        : List.of();
  }

  /**
   * The links of a path with the fewest hops, or nothing if there is no path. Ties go to the lowest
   * port number at each switch, so the result does not depend on the order of discovery.
   */
  public Optional<List<Link>> shortestPath(long from, long to) {
    if (!hasSwitch(from) || !hasSwitch(to)) {
      return Optional.empty();
    }
    if (from == to) {
      return Optional.of(List.of());
    }
    SingleSourcePaths<Long, Link> distances = distancesTo(to);
    if (Double.isInfinite(distances.getWeight(from))) {
      return Optional.empty();
    }
    Comparator<Link> nearestFirst =
        Comparator.<Link>comparingDouble(link -> distances.getWeight(link.target().dpid()))
            .thenComparingInt(link -> link.source().number());
    List<Link> path = new ArrayList<>();
    long at = from;
    while (at != to) {
      Link next = Collections.min(graph.outgoingEdgesOf(at), nearestFirst);
      path.add(next);
      at = next.target().dpid();
    }
    return Optional.of(path);
  }

  private SingleSourcePaths<Long, Link> distancesTo(long dpid) {
    SingleSourcePaths<Long, Link> distances = distancesTo.get(dpid);
    if (distances == null) {
      if (distancesTo.size() >= CACHED_DESTINATIONS) {
        distancesTo.remove(distancesTo.keySet().iterator().next());
      }
      distances = new BFSShortestPath<>(new EdgeReversedGraph<>(graph)).getPaths(dpid);
      distancesTo.put(dpid, distances);
    }
    return distances;
  }
}
