package io.haulbed.controller.mode.softmow;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Longs;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.EvenSplit;
import io.haulbed.controller.wan.Shortest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.AsUnweightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

class TreePropertyTest {
  private record Drawn(
      Graph<Long, DefaultWeightedEdge> graph, Sketch sketch, List<String> regions) {}

  /** A connected graph, under a tree of two to four levels whose branches may differ in depth. */
  private static Drawn draw(Random random) {
    Graph<Long, DefaultWeightedEdge> graph = new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
    int switches = 6 + random.nextInt(12);
    for (int i = 0; i < 2 * switches; i++) {
      long a = i < switches - 1 ? i + 2 : 1 + random.nextInt(switches);
      long b = 1L + random.nextInt(i < switches - 1 ? i + 1 : switches);
      if (a != b && !graph.containsEdge(a, b)) {
        Graphs.addEdgeWithVertices(graph, a, b, 1000.0 * (1 + random.nextInt(20)));
      }
    }
    Sketch sketch = new Sketch();
    List<String> regions = new ArrayList<>();
    divide(graph, "root", null, 3, random, sketch, regions);
    graph
        .edgeSet()
        .forEach(
            edge ->
                sketch.link(
                    graph.getEdgeSource(edge),
                    graph.getEdgeTarget(edge),
                    (long) graph.getEdgeWeight(edge),
                    Sketch.RATE));
    return new Drawn(graph, sketch, regions);
  }

  private static void divide(
      Graph<Long, DefaultWeightedEdge> graph,
      String name,
      String parent,
      int depth,
      Random random,
      Sketch sketch,
      List<String> regions) {
    regions.add(name);
    assertThat(new ConnectivityInspector<>(graph).isConnected()).isTrue();
    if (parent != null && (depth == 0 || graph.vertexSet().size() < 3 || random.nextInt(3) == 0)) {
      sketch.region(name, parent, Longs.toArray(graph.vertexSet()));
      return;
    }
    sketch.region(name, parent);
    for (List<Long> part : EvenSplit.of(graph, 2 + random.nextInt(2), any -> 1)) {
      divide(
          new AsSubgraph<>(graph, new LinkedHashSet<>(part)),
          "r" + regions.size(),
          name,
          depth - 1,
          random,
          sketch,
          regions);
    }
  }

  @Property(tries = 15, seed = "1")
  void theRootsPathIsAsShortAsAFlatComputations(@ForAll long seed, @ForAll Shortest shortest) {
    Random random = new Random(seed);
    Drawn drawn = draw(random);
    Graph<Long, DefaultWeightedEdge> flat =
        shortest == Shortest.HOPS ? new AsUnweightedGraph<>(drawn.graph()) : drawn.graph();
    Map<Long, Cost> egress = new HashMap<>();
    random
        .ints(3, 1, flat.vertexSet().size() + 1)
        .forEach(
            dpid ->
                egress.put(
                    (long) dpid, new Cost(random.nextInt(4), 1000L * random.nextInt(30), 0)));
    egress.forEach(
        (dpid, beyond) -> drawn.sketch().egress("e" + dpid, dpid, beyond.hops(), beyond.micros()));
    SimulatedTree tree = drawn.sketch().start(shortest, 0.3);
    tree.pass(2500);

    for (long dpid : flat.vertexSet()) {
      Bearer.Id id = new Bearer.Id(Sketch.MOBILE + (int) dpid, Sketch.SERVER, true);
      long station = Sketch.port(tree, "b" + dpid);
      Grant grant = tree.serve(new Bearer(id, station, 0, Cost.ANY, List.of(), 0, true));
      SimulatedWan.Journey up = tree.wan.send(station, id.source(), id.destination());
      SimulatedWan.Journey down = tree.wan.send(grant.end(), id.destination(), id.source());
      tree.pass(300);

      double best =
          egress.keySet().stream()
              .mapToDouble(
                  exit ->
                      new DijkstraShortestPath<>(flat).getPathWeight(dpid, exit)
                          + metric(egress.get(exit), shortest))
              .min()
              .orElseThrow();
      Cost travelled =
          new Cost(up.labels.size(), up.micros, 0)
              .plus(egress.get(tree.directory.dpid(grant.end())));
      assertThat(grant.controller()).isEqualTo("root");
      assertThat(metric(grant.cost(), shortest))
          .isEqualTo(best)
          .isEqualTo(metric(travelled, shortest));
      assertThat(up.end).isEqualTo(tree.directory.siteName(grant.end()));
      assertThat(down.end).isEqualTo("b" + dpid);
    }
  }

  @Property(tries = 15, seed = "2")
  void eachLinkIsKnownToOneControllerAndCarriesThatOnesLabel(@ForAll long seed) {
    Drawn drawn = draw(new Random(seed));
    SimulatedTree tree = drawn.sketch().egress("e", 1, 0, 0).start();
    tree.pass(2500);

    Map<String, String> owners = new HashMap<>();
    for (String region : drawn.regions()) {
      tree.<List<String>>fact(region, "links").stream()
          .flatMap(List::stream)
          .forEach(port -> assertThat(owners.put(port, region)).isNull());
    }
    assertThat(owners).hasSize(2 * drawn.graph().edgeSet().size());
    Bearer bearer = Sketch.bearer(tree, "b" + drawn.graph().vertexSet().size(), Cost.ANY);
    tree.serve(bearer);
    SimulatedWan.Journey journey = tree.wan.send(bearer.station(), Sketch.MOBILE, Sketch.SERVER);
    tree.pass(300);
    assertThat(journey.end).isEqualTo("e");
    int share = 2 * (((1 << 20) - 16) / (2 * drawn.regions().size()));
    journey.labels.forEach(
        (port, label) ->
            assertThat(drawn.regions().get((label - 16) / share))
                .isEqualTo(owners.get(tree.directory.dpid(port) + ":" + Directory.number(port))));
  }

  @Property(tries = 15, seed = "3")
  void aBearerSurvivesAnyBreakThatLeavesAPathAndItsReleaseLeavesNoRule(@ForAll long seed) {
    Random random = new Random(seed);
    Drawn drawn = draw(random);
    SimulatedTree tree = drawn.sketch().egress("e", 1, 0, 0).start();
    tree.pass(2500);
    Bearer bearer =
        Sketch.bearer(
            tree,
            "b" + drawn.graph().vertexSet().size(),
            Cost.ANY.withBandwidth(random.nextInt(2) * 1000L));
    tree.serve(bearer);

    for (int round = 0; round < 4; round++) {
      SimulatedWan.Journey up = tree.wan.send(bearer.station(), Sketch.MOBILE, Sketch.SERVER);
      SimulatedWan.Journey down =
          tree.wan.send(Sketch.port(tree, "e"), Sketch.SERVER, Sketch.MOBILE);
      tree.pass(400);
      assertThat(List.of(up.end, down.end))
          .containsExactly("e", tree.directory.siteName(bearer.station()));
      int hop = random.nextInt(up.labels.size());
      drawn.graph().removeEdge(up.switches.get(hop), up.switches.get(hop + 1));
      if (!new ConnectivityInspector<>(drawn.graph()).isConnected()) {
        break;
      }
      boolean silently = random.nextInt(4) == 0;
      tree.wan.cut(up.switches.get(hop), up.switches.get(hop + 1), silently);
      tree.pass(silently ? 3600 : 500);
    }
    tree.await(tree.send(bearer.station(), new Release(bearer.id(), bearer.station(), false)));
    tree.pass(5000);
    assertThat(tree.wan.ruleCount()).isZero();
  }

  private static double metric(Cost cost, Shortest shortest) {
    return (double) (shortest == Shortest.HOPS ? cost.hops() : cost.micros());
  }
}
