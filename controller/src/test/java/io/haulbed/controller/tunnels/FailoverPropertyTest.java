package io.haulbed.controller.tunnels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FailoverPropertyTest {
  /**
   * A connected graph that may have parallel links, with some primary paths that are far from the
   * shortest.
   */
  private static final class Area {
    final List<Arc> links = new ArrayList<>();
    final AreaGraph graph;
    final Map<Ends, Tunnel> tunnels;

    Area(Random random) {
      int nodes = random.nextInt(2, 13);
      int count = nodes - 1 + random.nextInt(nodes + 1);
      for (int i = 1; i <= count; i++) {
        int from = i < nodes ? i : random.nextInt(nodes);
        int to =
            i < nodes
                ? random.nextInt(Math.max(0, i - 3), i)
                : (from + random.nextInt(1, nodes)) % nodes;
        links.add(new Arc(from, i, to, i));
      }
      graph = new AreaGraph(links);
      List<Long> stroll = new ArrayList<>(List.of(random.nextLong(nodes)));
      for (int step = 0; step < 30; step++) {
        List<Arc> ways = graph.from(stroll.get(stroll.size() - 1));
        Optional.of(ways.get(random.nextInt(ways.size())).to())
            .filter(next -> !stroll.contains(next))
            .ifPresent(stroll::add);
      }
      tunnels =
          new AreaPlanner(1, LongStream.range(0, nodes).boxed().toList(), List.of(stroll))
              .plan(graph);
      assertThat(tunnels).hasSize(nodes * (nodes - 1));
    }

    /** As if the agents of these nodes had taken their shortcuts. */
    Journey journey(Ends ends, LongPredicate hasShortcut, Predicate<Arc> dead) {
      Tunnel tunnel = tunnels.get(ends);
      return Journey.of(
          graph,
          ends,
          node -> {
            List<NodeRole.Entry> entries = new ArrayList<>(tunnel.entriesAt(node));
            if (hasShortcut.test(node) && !tunnel.roles().get(node).recovers().isEmpty()) {
              entries.add(0, new NodeRole.Entry(0, tunnel.roles().get(node).shortcut()));
            }
            return entries;
          },
          dead);
    }
  }

  @Property(tries = 150, seed = "9")
  void everySingleFailureIsRecoveredOrListedAsUnprotected(@ForAll long seed) {
    Area area = new Area(new Random(seed));
    for (Arc link : area.links) {
      AreaGraph rest =
          new AreaGraph(area.links.stream().filter(other -> !other.equals(link)).toList());
      area.tunnels.forEach(
          (ends, tunnel) -> {
            boolean protectable = rest.towards(ends.destination()).containsKey(ends.source());
            Journey journey = Journey.of(area.graph, tunnel, link::isSameLink);
            assertThat(journey.end())
                .isEqualTo(protectable ? Journey.End.DELIVERED : Journey.End.DROPPED);
            assertThat(tunnel.unprotected().stream().noneMatch(link::isSameLink))
                .isEqualTo(protectable);
          });
    }
  }

  @Property(tries = 150, seed = "9")
  void theShortcutEndsTheBackAndForth(@ForAll long seed) {
    Area area = new Area(new Random(seed));
    area.tunnels.forEach(
        (ends, tunnel) ->
            tunnel
                .roles()
                .forEach(
                    (helper, role) -> {
                      for (int failure : role.recovers()) {
                        Journey journey =
                            area.journey(
                                ends,
                                node -> node == helper,
                                tunnel.primary().get(failure)::isSameLink);
                        assertThat(journey.end()).isEqualTo(Journey.End.DELIVERED);
                        assertThat(journey.arcs().stream().map(Arc::to)).doesNotHaveDuplicates();
                      }
                    }));
  }

  /** Links may be dead one way only, and shortcuts may be left from any earlier failures. */
  @Property(tries = 150, seed = "9")
  void noSetOfFailuresMakesALoop(@ForAll long seed) {
    Random random = new Random(seed);
    Area area = new Area(random);
    for (int trial = 0; trial < 30; trial++) {
      double chance = random.nextDouble(0.6);
      boolean bothWays = random.nextBoolean();
      Set<Arc> dead = new HashSet<>();
      area.links.stream()
          .flatMap(link -> Stream.of(link, link.reversed()))
          .filter(arc -> random.nextDouble() < chance / 2)
          .forEach(arc -> dead.addAll(bothWays ? List.of(arc, arc.reversed()) : List.of(arc)));
      long shortcuts = random.nextBoolean() ? random.nextLong() : 0;
      assertThat(area.tunnels.keySet())
          .noneMatch(
              ends ->
                  area.journey(ends, node -> (shortcuts >> node & 1) == 1, dead::contains).end()
                      == Journey.End.LOOPED);
    }
  }

  @Property(tries = 50, seed = "9")
  void theOrderOfDiscoveryChangesNoPlan(@ForAll long seed) {
    Random random = new Random(seed);
    Area area = new Area(random);
    AreaPlanner planner = new AreaPlanner(1, List.of(0L, 1L), List.of());
    Collections.shuffle(area.links, random);
    assertThat(planner.plan(new AreaGraph(area.links))).isEqualTo(planner.plan(area.graph));
  }
}
