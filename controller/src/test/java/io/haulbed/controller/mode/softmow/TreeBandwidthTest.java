package io.haulbed.controller.mode.softmow;

import static io.haulbed.controller.mode.softmow.Sketch.MOBILE;
import static io.haulbed.controller.mode.softmow.Sketch.SERVER;
import static io.haulbed.controller.mode.softmow.Sketch.bearer;
import static io.haulbed.controller.mode.softmow.Sketch.port;
import static io.haulbed.controller.mode.softmow.Sketch.twoRegions;
import static io.haulbed.controller.mode.softmow.Sketch.up;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.wan.Cost;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreeBandwidthTest {
  /** No link has room for two of these. */
  private static final Cost LARGE = Cost.ANY.withBandwidth(60_000_000);

  private static SimulatedTree threeLevels(String station) {
    SimulatedTree tree =
        new Sketch()
            .region("a", "m", 1, 2, 3)
            .region("b", "m", 4, 5)
            .region("c", "root", 6, 7)
            .region("m", "root")
            .region("root", null)
            .line(1, 2, 3, 4, 5, 6, 7)
            .egress("e", 7, 0, 0)
            .start();
    tree.serve(bearer(tree, station, LARGE));
    return tree;
  }

  private static void assertCarriedAndBooked(SimulatedTree tree, String station) {
    tree.pass(10_000);
    assertThat(tree.noted("\"action\":\"lost\"")).isZero();
    assertThat(up(tree, station).end).isEqualTo("e");
    Bearer second =
        new Bearer(
            new Bearer.Id(MOBILE + 1, SERVER, true),
            port(tree, station),
            0,
            LARGE,
            List.of(),
            0,
            false);
    assertThatThrownBy(() -> tree.serve(second)).hasMessageContaining("bit/s free");
  }

  @ParameterizedTest
  @ValueSource(strings = {"root", "m", "a"})
  void aStandbyKeepsABearerThatFillsMostOfItsLinks(String killed) {
    SimulatedTree tree = threeLevels("b1");
    tree.failOver(killed);

    assertCarriedAndBooked(tree, "b1");
  }

  @Test
  void aParentThatOnlyReconnectsHasItsRulesBookedAgain() {
    SimulatedTree tree = threeLevels("b1");
    tree.reconnect("m");
    tree.pass(10_000);

    Bearer withinTheLeaf =
        new Bearer(
            new Bearer.Id(MOBILE + 1, SERVER, true),
            port(tree, "b1"),
            port(tree, "b3"),
            LARGE,
            List.of(),
            0,
            false);
    assertThatThrownBy(() -> tree.serve(withinTheLeaf)).hasMessageContaining("bit/s free");
    assertCarriedAndBooked(tree, "b1");
  }

  @Test
  void aBearerThatAStandbyCannotRestoreIsNotedAsLost() {
    SimulatedTree tree = threeLevels("b1");
    tree.failOver("root");
    tree.wan.cut(5, 6, false);
    tree.pass(10_000);

    assertThat(tree.noted("\"action\":\"lost\"")).isEqualTo(1);
  }

  @Test
  void suchABearerMovesWithItsSwitchToAnotherRegion() {
    SimulatedTree tree =
        new Sketch()
            .region("a", "root", 1, 2, 3)
            .region("b", "root", 4)
            .region("root", null)
            .line(1, 2, 3, 4)
            .egress("e", 1, 0, 0)
            .start();
    tree.serve(bearer(tree, "b3", LARGE));
    tree.move(port(tree, "b3"), port(tree, "b4"));

    assertCarriedAndBooked(tree, "b3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"b1", "b5"})
  void aChainTakesAMiddleboxWithRoomForBothDirections(String station) {
    SimulatedTree tree =
        twoRegions()
            .middlebox("near", 5, "firewall", 30)
            .middlebox("far", 6, "firewall", 50)
            .start();

    assertThatThrownBy(
            () -> tree.serve(bearer(tree, station, Cost.ANY.withBandwidth(26), "firewall")))
        .hasMessageContaining("no middlebox of type firewall has 52 bit/s free");
    tree.serve(bearer(tree, station, Cost.ANY.withBandwidth(20), "firewall"));
    assertThat(up(tree, station).sites).containsExactly("far");
  }
}
