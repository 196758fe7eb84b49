package io.haulbed.controller.mode.softmow;

import static io.haulbed.controller.mode.softmow.Sketch.MOBILE;
import static io.haulbed.controller.mode.softmow.Sketch.SERVER;
import static io.haulbed.controller.mode.softmow.Sketch.bearer;
import static io.haulbed.controller.mode.softmow.Sketch.figure4;
import static io.haulbed.controller.mode.softmow.Sketch.port;
import static io.haulbed.controller.mode.softmow.Sketch.twoRegions;
import static io.haulbed.controller.mode.softmow.Sketch.up;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.controller.mode.softmow.SimulatedWan.Journey;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.wan.Cost;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TreeTest {
  private static Cost hops(int most) {
    return new Cost(most, Long.MAX_VALUE, 0);
  }

  @Test
  void figure4sLeafServesWhatItCanAndTheRootFindsOneHopLess() {
    SimulatedTree local = figure4().start();
    assertThat(local.serve(bearer(local, "b2", hops(14))))
        .extracting(Grant::controller, grant -> grant.cost().hops())
        .containsExactly("C2", 12);
    assertThat(up(local, "b2").switches).containsExactly(2L, 3L, 4L);
    assertThat(local.sentUp.get("C2")).doesNotContain("Serve");

    SimulatedTree global = figure4().start();
    assertThat(global.serve(bearer(global, "b2", hops(11))))
        .extracting(Grant::controller, grant -> grant.cost().hops())
        .containsExactly("root", 11);
    assertThat(up(global, "b2").end).isEqualTo("E1");
  }

  @Test
  void whatTheRootCannotMeetIsRefusedWithItsReasonAndLeavesNoRule() {
    SimulatedTree tree = figure4().start();
    Bearer elsewhere =
        new Bearer(
            new Bearer.Id(MOBILE, MOBILE + 1, true),
            port(tree, "b2"),
            0,
            Cost.ANY,
            List.of(),
            0,
            false);
    Map.of(
            bearer(tree, "b2", hops(10)),
            "the shortest has 11 hops and 5.0 ms",
            bearer(tree, "b2", new Cost(20, 4000, 0)),
            "is within the limits",
            bearer(tree, "b2", Cost.ANY.withBandwidth(Sketch.RATE + 1)),
            "has 100000001 bit/s free",
            bearer(tree, "b2", Cost.ANY, "dpi"),
            "no middlebox of type dpi",
            elsewhere,
            "no egress point has a route to 192.0.2.2")
        .forEach(
            (bearer, reason) ->
                assertThatThrownBy(() -> tree.serve(bearer)).hasMessageContaining(reason));
    assertThat(tree.wan.ruleCount()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"b1, b6", "b6, b1"})
  void theSameAddressesAtAnotherStationAreAConflictWhoeverHoldsThem(String first, String second) {
    SimulatedTree tree = twoRegions().start();
    tree.serve(bearer(tree, first, Cost.ANY));
    int rules = tree.wan.ruleCount();

    assertThatThrownBy(() -> tree.serve(bearer(tree, second, Cost.ANY)))
        .hasMessageContaining("another bearer, at " + first)
        .satisfies(failure -> assertThat(Denied.of(failure).status()).isEqualTo(Denied.CONFLICT));
    Journey down = tree.wan.send(port(tree, "e"), SERVER, MOBILE);
    tree.pass(100);
    assertThat(down.end).isEqualTo(first);
    assertThat(tree.wan.ruleCount()).isEqualTo(rules);
  }

  @Test
  void aRegionShowsItsBorderAndSumsUpTheRest() {
    SimulatedTree tree =
        twoRegions().middlebox("f1", 1, "firewall", 30).middlebox("f2", 2, "firewall", 50).start();
    tree.serve(bearer(tree, "b1", Cost.ANY.withBandwidth(20), "firewall"));

    assertThat(tree.<String>fact("root", "switches")).containsExactly("east", "west");
    assertThat(tree.<String>fact("west", "exposed_ports")).hasSize(2);
    assertThat(tree.<Map<String, Object>>fact("west", "base_stations"))
        .extracting(station -> station.get("members"))
        .containsExactly(List.of("b3"), List.of("b4"), List.of("b1", "b2"));
    assertThat(tree.<Map<String, Object>>fact("west", "middleboxes"))
        .containsExactly(
            Map.of(
                "type",
                "firewall",
                "members",
                List.of("f1", "f2"),
                "capacity_bps",
                80L,
                "used_bps",
                40L));
  }

  @Test
  void aChainIsPassedInOrderAndBackwardsOnTheWayDown() {
    SimulatedTree tree =
        twoRegions()
            .middlebox("nat", 2, "nat", Cost.UNLIMITED)
            .middlebox("fw", 7, "firewall", Cost.UNLIMITED)
            .start();
    tree.serve(bearer(tree, "b1", Cost.ANY, "firewall", "nat"));

    Journey down = tree.wan.send(port(tree, "e"), SERVER, MOBILE);
    assertThat(up(tree, "b1").sites).containsExactly("fw", "nat");
    assertThat(down.sites).containsExactly("nat", "fw");
    assertThat(down.end).isEqualTo("b1");
  }

  @Test
  void theParentHearsOfBandwidthPastTheThresholdAndNoLinkIsOverbooked() {
    SimulatedTree tree =
        new Sketch()
            .region("a", "root", 1, 2)
            .region("b", "root", 3)
            .region("root", null)
            .line(1, 2)
            .link(2, 3, 0, Cost.UNLIMITED)
            .egress("e", 3, 0, 0)
            .start();
    BiFunction<Integer, Long, Bearer> sized =
        (n, rate) ->
            new Bearer(
                new Bearer.Id(MOBILE + n, SERVER, true),
                port(tree, "b1"),
                0,
                Cost.ANY.withBandwidth(rate),
                List.of(),
                0,
                false);
    List<String> sent = tree.sentUp.get("a");
    sent.clear();

    tree.serve(sized.apply(1, 6_000_000L));
    tree.pass(200);
    assertThat(sent).doesNotContain("Features");
    tree.serve(sized.apply(2, 6_000_000L));
    tree.pass(200);
    assertThat(sent).contains("Features");
    tree.serve(sized.apply(3, 4_000_000L));
    int rules = tree.wan.ruleCount();
    // The root still believes in 88 Mbit/s.
    assertThatThrownBy(() -> tree.serve(sized.apply(4, 85_000_000L)))
        .hasMessageContaining("has 85000000 bit/s free");
    assertThat(tree.wan.ruleCount()).isEqualTo(rules);
    assertThat(tree.serve(sized.apply(4, 84_000_000L)).controller()).isEqualTo("root");
  }
}
