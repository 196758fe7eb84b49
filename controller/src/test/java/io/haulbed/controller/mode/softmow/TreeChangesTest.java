package io.haulbed.controller.mode.softmow;

import static io.haulbed.controller.mode.softmow.Sketch.BEARER;
import static io.haulbed.controller.mode.softmow.Sketch.MOBILE;
import static io.haulbed.controller.mode.softmow.Sketch.SERVER;
import static io.haulbed.controller.mode.softmow.Sketch.bearer;
import static io.haulbed.controller.mode.softmow.Sketch.figure4;
import static io.haulbed.controller.mode.softmow.Sketch.port;
import static io.haulbed.controller.mode.softmow.Sketch.twoRegions;
import static io.haulbed.controller.mode.softmow.Sketch.up;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.softmow.SimulatedWan.Journey;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Shortest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreeChangesTest {
  /** One packet up every millisecond. */
  private static List<Journey> stream(SimulatedTree tree, String station, int millis) {
    List<Journey> journeys = new ArrayList<>();
    for (int i = 0; i < millis; i++) {
      tree.time.after(
          Duration.ofMillis(i),
          () -> journeys.add(tree.wan.send(port(tree, station), MOBILE, SERVER)));
    }
    return journeys;
  }

  @Test
  void aBreakIsMaskedInTheLeafIfItCanBeAndOtherwisePassedUp() {
    SimulatedTree tree = twoRegions().start();
    tree.serve(bearer(tree, "b1", Cost.ANY));
    assertThat(up(tree, "b1").switches).containsExactly(1L, 2L, 4L, 5L);

    tree.wan.cut(2, 4, false);
    tree.pass(200);
    assertThat(up(tree, "b1").switches).containsExactly(1L, 3L, 4L, 5L);
    assertThat(tree.noted("repair", "\"west\",\"masked\":true")).isEqualTo(2);
    assertThat(tree.noted("repair", "\"controller\":\"root\"") + tree.noted("reroute")).isZero();

    tree.wan.cut(3, 4, false);
    tree.pass(300);
    assertThat(up(tree, "b1").switches).containsExactly(1L, 3L, 8L, 7L, 6L, 5L);
    assertThat(tree.noted("repair", "\"west\",\"masked\":false")).isEqualTo(2);
    assertThat(tree.noted("reroute", "\"controller\":\"root\"")).isEqualTo(1);
  }

  @Test
  void aBearerThatLosesItsEgressPointGetsAnother() {
    SimulatedTree tree = figure4().start();
    tree.serve(bearer(tree, "b2", Cost.ANY));
    tree.wan.cut(3, 4, false);
    tree.pass(3000);

    assertThat(up(tree, "b2").end).isEqualTo("E1");
  }

  @Test
  void aHandoverGoesThroughTheCommonAncestorAndDivertsWhatIsUnderWay() {
    SimulatedTree tree =
        new Sketch()
            .region("a", "m", 1, 2)
            .region("b", "m", 3)
            .region("c", "root", 4)
            .region("m", "root")
            .region("root", null)
            .line(1, 2, 3, 4)
            .egress("e", 1, 0, 0)
            .start();
    tree.serve(bearer(tree, "b1", Cost.ANY));

    List<String> served = new ArrayList<>();
    for (int to = 2; to <= 4; to++) {
      long from = port(tree, "b" + (to - 1));
      served.add(
          ((Grant) tree.await(tree.send(from, new Handover(BEARER, from, port(tree, "b" + to)))))
              .controller());
      Journey diverted = tree.wan.send(from, SERVER, MOBILE);
      Journey direct = tree.wan.send(port(tree, "e"), SERVER, MOBILE);
      assertThat(List.of(up(tree, "b" + to).end, diverted.end, direct.end))
          .containsExactly("e", "b" + to, "b" + to);
    }
    assertThat(served).containsExactly("a", "m", "root");
    tree.pass(4000);
    assertThat(tree.wan.ruleCount()).as("one path each way").isEqualTo(8);
    tree.await(tree.send(port(tree, "b4"), new Release(BEARER, port(tree, "b4"), true)));
    assertThat(tree.wan.ruleCount()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"west", "east", "root"})
  void aStandbyRedoesTheUnfinishedEventAndLosesNoPacket(String killed) {
    SimulatedTree tree = twoRegions().start();
    tree.serve(bearer(tree, "b1", Cost.ANY));
    int rulesOfOne = tree.wan.ruleCount();
    List<Journey> journeys = stream(tree, "b1", 9000);
    Bearer second =
        new Bearer(
            new Bearer.Id(MOBILE + 1, SERVER, true),
            port(tree, killed.equals("east") ? "b6" : "b2"),
            0,
            Cost.ANY,
            List.of(),
            0,
            false);
    Async.forget(tree.send(second.station(), new Serve(second, 0, 0)));
    tree.pass(killed.equals("root") ? 2 : 0);
    tree.failOver(killed);
    tree.pass(9100);

    assertThat(tree.noted("master", "\"redone\":1", killed)).isEqualTo(1);
    Journey redone = tree.wan.send(second.station(), MOBILE + 1, SERVER);
    tree.pass(100);
    assertThat(redone.end).isEqualTo("e");
    assertThat(journeys).extracting(journey -> journey.end).containsOnly("e");
    tree.await(tree.send(second.station(), new Release(second.id(), second.station(), false)));
    assertThat(tree.wan.ruleCount()).as("the old master's rules are swept").isEqualTo(rulesOfOne);
  }

  /** A ring of four leaves under two parents. Handovers tie 3 to 4, and 6 to 7. */
  private static SimulatedTree busyBorders(double loadBounds) {
    SimulatedTree tree =
        new Sketch()
            .region("a", "m1", 1, 2, 3)
            .region("b", "m1", 4, 5, 6)
            .region("c", "m2", 7, 8)
            .region("d", "m2", 9)
            .region("m1", "root")
            .region("m2", "root")
            .region("root", null)
            .line(1, 2, 3, 4, 5, 6, 7, 8, 9, 1)
            .egress("e", 2, 0, 0)
            .start(Shortest.HOPS, loadBounds);
    for (int border : List.of(6, 3)) {
      Bearer bearer =
          new Bearer(
              new Bearer.Id(MOBILE + border, SERVER, true),
              port(tree, "b" + border),
              0,
              Cost.ANY,
              List.of(),
              0,
              false);
      tree.serve(bearer);
      long other = port(tree, "b" + (border + 1));
      tree.await(tree.send(bearer.station(), new Handover(bearer.id(), bearer.station(), other)));
      tree.await(tree.send(other, new Handover(bearer.id(), other, bearer.station())));
    }
    return tree;
  }

  @Test
  void regionsAreOptimizedFromTheRootDownAndNoPacketIsLost() {
    SimulatedTree tree = busyBorders(3);
    tree.serve(bearer(tree, "b3", Cost.ANY));
    List<Journey> journeys = stream(tree, "b3", 10_000);
    List<Journey> crossing = new ArrayList<>();
    IntStream.range(0, 10_000)
        .forEach(
            i ->
                tree.time.after(
                    Duration.ofMillis(i),
                    () -> crossing.add(tree.wan.send(port(tree, "e"), SERVER, MOBILE + 6))));

    tree.optimize("root");
    tree.pass(10_000);

    assertThat(tree.<String>fact("c", "switches")).containsExactly("6", "7", "8");
    assertThat(tree.<String>fact("b", "switches")).containsExactly("3", "4", "5");
    assertThat(tree.noted("regrouping")).isEqualTo(2);
    assertThat(journeys).extracting(journey -> journey.end).containsOnly("e");
    assertThat(crossing).extracting(journey -> journey.end).containsOnly("b6");
    assertThat(crossing.stream().map(journey -> journey.labels).distinct()).hasSizeGreaterThan(1);
  }

  @Test
  void aPacketFollowsOneVersionOfItsPathToTheEnd() {
    SimulatedTree tree =
        new Sketch()
            .region("root", null, 1, 2, 3, 4, 5, 6)
            .link(1, 2, 1000, 1)
            .link(2, 4, 50_000, 1)
            .line(1, 3, 4, 5, 6)
            .egress("e", 6, 0, 0)
            .start();
    tree.serve(bearer(tree, "b1", new Cost(4, Long.MAX_VALUE, 0)));
    List<Journey> journeys = stream(tree, "b1", 300);
    tree.pass(100);
    tree.wan.cut(1, 3, false);
    tree.pass(1000);

    // Both versions cross switches 4 to 6, and each has one label all the way.
    List<Journey> arrived = journeys.stream().filter(journey -> !journey.end.isEmpty()).toList();
    assertThat(arrived)
        .allSatisfy(journey -> assertThat(Set.copyOf(journey.labels.values())).hasSize(1));
    assertThat(arrived.stream().map(journey -> journey.labels).distinct()).hasSize(2);
    assertThat(arrived.stream().flatMap(journey -> journey.labels.values().stream()).distinct())
        .hasSize(2);
    assertThat(journeys)
        .as("only the broken link loses any")
        .filteredOn(journey -> journey.end.isEmpty())
        .allMatch(journey -> journey.switches.size() == 1);
  }

  @Test
  void aPacketFollowsOneVersionAcrossRegionsWhenTheRootReroutes() {
    SimulatedTree tree =
        new Sketch()
            .region("west", "root", 1, 2, 3, 7)
            .region("east", "root", 4, 5, 6)
            .region("root", null)
            .link(1, 2, 100, 1)
            .link(2, 7, 100, 1)
            .link(7, 4, 100, 1)
            .link(3, 4, 150_000, 1)
            .line(1, 3)
            .line(4, 5, 6)
            .egress("e", 6, 0, 0)
            .start();
    tree.pass(1500);
    tree.serve(bearer(tree, "b1", Cost.ANY));
    List<Journey> journeys = stream(tree, "b1", 500);
    tree.pass(100);
    tree.wan.cut(1, 3, false);
    tree.pass(1000);

    // The new version's packets overtake the old one's, and both cross the east.
    assertThat(tree.noted("reroute", "\"controller\":\"root\"")).isEqualTo(1);
    List<Journey> arrived = journeys.stream().filter(journey -> journey.end.equals("e")).toList();
    assertThat(arrived.stream().map(journey -> journey.switches).distinct())
        .containsExactly(List.of(1L, 3L, 4L, 5L, 6L), List.of(1L, 2L, 7L, 4L, 5L, 6L));
    var versions = arrived.stream().map(journey -> journey.labels).distinct().toList();
    assertThat(versions).hasSize(2);
    assertThat(versions.get(0).values()).doesNotContainAnyElementsOf(versions.get(1).values());
    assertThat(journeys)
        .as("only the broken link loses any")
        .filteredOn(journey -> journey.end.isEmpty())
        .allMatch(journey -> journey.switches.size() == 1);
  }

  @Test
  void aStandbyThatCannotReadItsLedgerSaysSoAndTriesAgain() {
    SimulatedTree tree = twoRegions().start();
    tree.serve(bearer(tree, "b1", Cost.ANY));
    tree.failingReads = 2;
    tree.failOver("root");
    tree.pass(10_000);

    assertThat(tree.noted("ledger-unread", "the ledger is away")).isEqualTo(2);
    assertThat(tree.noted("master", "\"bearers\":1")).isEqualTo(1);
    assertThat(up(tree, "b1").end).isEqualTo("e");
  }

  @Test
  void aRequestThatChangesNothingIsNoLoad() {
    SimulatedTree tree = twoRegions().start();
    long station = port(tree, "b4");
    assertThat(tree.serve(bearer(tree, "b4", Cost.ANY)).repeated()).isFalse();
    assertThat(tree.serve(bearer(tree, "b4", Cost.ANY)).repeated()).isTrue();
    tree.await(tree.send(station, new Handover(BEARER, station, station)));

    assertThat(tree.load("west")).isEqualTo(1);
  }

  @Test
  void loadBoundsStopAMove() {
    SimulatedTree tree = busyBorders(0.05);
    tree.optimize("root");

    assertThat(tree.noted("regrouping")).isZero();
  }
}
