package io.haulbed.controller.tunnels;

import static io.haulbed.controller.tunnels.NodeRole.ANY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.controller.tunnels.NodeRole.Bucket;
import io.haulbed.controller.tunnels.NodeRole.Entry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Figure 4. Each port has the number of the node that it leads to. */
class PaperExampleTest {
  private static final int A = 10;
  private static final int B = 11;
  private static final Ends ENDS = new Ends(A, B);
  private static final AreaGraph GRAPH =
      graph(A, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, B, 2, 6, 6, 4, 1, 7, 7, 8, 8, 5);

  private final Map<Ends, Tunnel> tunnels =
      new AreaPlanner(1, List.of(10L, 11L), List.of(List.of(10L, 1L, 2L, 3L, 4L, 5L, 11L)))
          .plan(GRAPH);
  private final Tunnel tunnel = tunnels.get(ENDS);

  private static Arc link(int a, int b) {
    return new Arc(a, b, b, a);
  }

  private static List<Arc> links(int... ends) {
    return IntStream.range(0, ends.length / 2)
        .mapToObj(i -> link(ends[2 * i], ends[2 * i + 1]))
        .toList();
  }

  private static AreaGraph graph(int... ends) {
    return new AreaGraph(links(ends));
  }

  private static Predicate<Arc> dead(int... ends) {
    return arc -> links(ends).stream().anyMatch(arc::isSameLink);
  }

  private static Bucket forward(int port) {
    return new Bucket(port, ANY);
  }

  private static String route(Journey journey) {
    return journey.arcs().stream()
        .map(arc -> arc.to() == A ? "A" : arc.to() == B ? "B" : Long.toString(arc.to()))
        .collect(Collectors.joining("", "", " " + journey.end()));
  }

  @Test
  void nodeOneHasFiguresFiveAndSix() {
    List<Bucket> second = List.of(new Bucket(7, 0), forward(A));
    assertThat(tunnel.entriesAt(1))
        .containsExactly(
            new Entry(0, List.of(forward(2), forward(7), new Bucket(A, 1))),
            new Entry(2, second),
            new Entry(4, second),
            new Entry(ANY, List.of(forward(A))));
  }

  @Test
  void nodeTwoHasFiguresSevenAndEight() {
    assertThat(tunnel.entriesAt(2))
        .containsExactly(
            new Entry(0, List.of(forward(3), forward(6), new Bucket(1, 2))),
            new Entry(3, List.of(new Bucket(6, 0), forward(1))),
            new Entry(ANY, List.of(forward(1))));
  }

  @Test
  void packetsTakeTheSubpathsOfSectionFour() {
    assertThat(
            Stream.of(
                    dead(),
                    dead(1, 2),
                    dead(2, 3),
                    dead(3, 4),
                    dead(4, 5),
                    dead(2, 3, 2, 6),
                    dead(2, 3, 6, 4),
                    dead(5, B))
                .map(broken -> route(Journey.of(GRAPH, tunnel, broken))))
        .containsExactly(
            "12345B DELIVERED",
            "1785B DELIVERED",
            "12645B DELIVERED",
            "1232645B DELIVERED",
            "1234321785B DELIVERED",
            "121785B DELIVERED",
            "126 DROPPED",
            "123454321A DROPPED");
    assertThat(tunnel.unprotected()).containsExactly(link(A, 1), link(5, B));
  }

  @Test
  void aGivenPathHoldsBothWaysAndOnlyWhileItIsWhole() {
    assertThat(route(Journey.of(GRAPH, tunnels.get(new Ends(B, A)), dead())))
        .isEqualTo("54321A DELIVERED");
    AreaGraph broken = graph(A, 1, 1, 2, 5, B, 1, 7, 7, 8, 8, 5);
    Tunnel replanned =
        new AreaPlanner(1, List.of(10L, 11L), List.of(List.of(10L, 1L, 2L, 3L, 4L, 5L, 11L)))
            .plan(broken)
            .get(ENDS);
    assertThat(route(Journey.of(broken, replanned, dead()))).isEqualTo("1785B DELIVERED");
    assertThat(replanned.id()).isEqualTo(tunnel.id());
    assertThat(replanned.edition()).isNotEqualTo(tunnel.edition());
  }

  /**
   * The paper's agent gives untagged packets the group of the tagged ones, whose last bucket sets
   * no F-ID.
   */
  @Test
  void thePapersShortcutLoopsAfterASecondFailureAndOursDoesNot() {
    NodeRole two = tunnel.roles().get(2L);
    Function<List<Bucket>, Journey> withShortcut =
        group ->
            Journey.of(
                GRAPH,
                ENDS,
                node ->
                    node == 2
                        ? Stream.concat(Stream.of(new Entry(0, group)), two.entries().stream())
                            .toList()
                        : tunnel.entriesAt(node),
                dead(3, 4, 2, 6));
    assertThat(route(withShortcut.apply(two.recovery()))).isEqualTo("121 LOOPED");
    assertThat(withShortcut.apply(two.shortcut()).end()).isEqualTo(Journey.End.DROPPED);
  }

  /**
   * Subpaths 1-9-3 for link 2-3 and 3-9-4 for link 3-4 both obey the two rules, but node 9 has one
   * entry.
   */
  @Test
  void subpathsThatObeyBothRulesCanLoopWhereTheyShareANode() {
    AreaGraph shared = graph(1, 2, 2, 3, 3, 4, 1, 9, 9, 3, 9, 4);
    Map<Long, NodeRole> byTheRules =
        Map.of(
            1L, new NodeRole(0, 2, 9, NodeRole.NONE, List.of(1)),
            2L, new NodeRole(1, 3, NodeRole.NONE, 1, List.of()),
            3L, new NodeRole(2, 4, 9, 2, List.of()),
            9L, NodeRole.backup(3));
    assertThat(
            route(
                Journey.of(
                    shared, new Ends(1, 4), node -> byTheRules.get(node).entries(), dead(3, 4))))
        .isEqualTo("2393 LOOPED");

    Tunnel ours =
        new AreaPlanner(1, List.of(1L, 4L), List.of(List.of(1L, 2L, 3L, 4L)))
            .plan(shared)
            .get(new Ends(1, 4));
    assertThat(route(Journey.of(shared, ours, dead(3, 4)))).isEqualTo("2394 DELIVERED");
    assertThat(route(Journey.of(shared, ours, dead(2, 3)))).isEqualTo("2194 DELIVERED");
  }

  @Test
  void theLargestAreaNumbersItsTunnelsWithinTheBVid() {
    List<Long> leaves = LongStream.rangeClosed(1, 64).boxed().toList();
    AreaGraph star = new AreaGraph(leaves.stream().map(leaf -> link(leaf.intValue(), 99)).toList());
    Set<Integer> ids =
        new AreaPlanner(1, leaves, List.of())
            .plan(star).values().stream().map(Tunnel::id).collect(Collectors.toSet());
    assertThat(ids).hasSize(64 * 63).allMatch(id -> id >= 1 && id <= Capacity.TUNNELS);
    assertThatThrownBy(
            () -> new AreaPlanner(1, LongStream.rangeClosed(1, 65).boxed().toList(), List.of()))
        .hasMessageContaining("4160 tunnels");
  }
}
