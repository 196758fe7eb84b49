package io.haulbed.controller.mode.sdn;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.routing.HeldPackets;
import io.haulbed.controller.simulation.Simulation;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.types.IPv4Address;

class SdnModeTest {
  private static final Duration TEN_THOUSAND_A_SECOND = Duration.ofNanos(100_000);

  private final Simulation network = Simulation.ring(5).start();

  @Test
  void theFirstPacketToASilentHostCrossesTheLinksAndLaterOnesNeedNoController() {
    assertThat(network.hops(1, 3)).isEqualTo(2);
    assertThat(network.journal("path"))
        .singleElement()
        .asString()
        .endsWith("\"src_ip\":\"10.0.0.1\",\"dst_ip\":\"10.0.0.3\",\"dpids\":[1,2,3]}");

    network.pass(60_000);
    int packetIns = network.node(1).packetIns;
    assertThat(network.hops(1, 3)).isEqualTo(2);
    assertThat(network.node(1).packetIns).isEqualTo(packetIns);
  }

  @Test
  void aFastFlowIsSetUpOnceWithoutLossOrCopies() {
    List<Integer> sent = network.stream(1, 3, 1000, TEN_THOUSAND_A_SECOND);
    network.pass(300);

    assertThat(network.host(3).received).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(network.journal("path")).hasSize(1);
  }

  @Test
  void holdsOnlySoManyPacketsDuringSetUp() {
    network.stream(1, 3, HeldPackets.MOST_PER_FLOW + 100, Duration.ZERO);
    network.pass(3000);

    assertThat(network.host(3).received).hasSize(HeldPackets.MOST_PER_FLOW);
  }

  @Test
  void aBreakDeletesTheAffectedRulesAndTouchesNoOtherFlow() {
    network.hops(1, 3);
    network.hops(5, 4);
    network.setCarrier(network.wire(2, 3), false);
    network.pass(20);

    assertThat(network.node(2).ruleCount()).isZero();
    assertThat(network.hops(1, 3)).isEqualTo(3);
    assertThat(network.journal("path")).hasSize(3);
  }

  @Test
  void aRestoredLinkTakesTrafficBackWithoutLossAndTheOldRulesGo() {
    network.setCarrier(network.wire(2, 3), false);
    network.pass(20);
    network.wire(5, 4).delay = Duration.ofMillis(300);
    List<Integer> sent = network.stream(1, 3, 1000, Duration.ofMillis(1));
    network.pass(500);
    network.setCarrier(network.wire(2, 3), true);
    network.pass(3000);

    assertThat(network.host(3).received).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(network.hops(1, 3)).isEqualTo(2);
    assertThat(network.node(4).ruleCount()).isZero();
  }

  @Test
  void aPathThatIsOnlyAsShortMovesNothing() {
    Simulation square = Simulation.ring(4).start();
    square.hops(1, 3);
    square.setCarrier(square.wire(1, 2), false);
    square.pass(50);
    square.setCarrier(square.wire(1, 2), true);
    square.pass(50);

    assertThat(square.journal("path")).hasSize(2).last().asString().endsWith("[1,4,3]}");
  }

  @Test
  void aOneWayBreakGivesAsymmetricRoutes() {
    network.hops(1, 2);
    network.wire(1, 2).loss = 1;
    network.pass(3100);

    assertThat(network.hops(1, 2)).isEqualTo(4);
    assertThat(network.hops(2, 1)).isEqualTo(1);
  }

  @Test
  void unroutableTrafficIsDroppedInTheSwitchUntilAPathAppears() {
    network.hops(1, 3);
    network.setCarrier(network.wire(2, 3), false);
    network.setCarrier(network.wire(3, 4), false);
    network.stream(1, 3, 30_000, TEN_THOUSAND_A_SECOND);
    network.pass(3000);
    assertThat(network.node(1).packetIns).isLessThan(300);
    assertThat(network.host(3).received).isEmpty();

    network.setCarrier(network.wire(3, 4), true);
    network.pass(40);
    assertThat(network.hops(1, 3)).isEqualTo(3);
  }

  @Test
  void aHostThatAnswersNoProbeStillGetsItsPacketAndNoRuleStays() {
    network.host(1).send(network.host(3).mac, IPv4Address.of("192.0.2.1"), 7);
    network.pass(1100);
    assertThat(network.host(3).received).containsExactly(7);

    network.pass(1100);
    assertThat(network.node(1).ruleCount()).isZero();
  }

  @Test
  void aRefusedRuleIsJournalledAndTriedAgainSlowly() {
    network.node(2).tableFull = true;
    network.stream(1, 3, 250, Duration.ofMillis(10));
    network.pass(2500);
    assertThat(network.journal("error")).hasSize(3).allMatch(line -> line.contains("TABLE_FULL"));

    network.node(2).tableFull = false;
    network.pass(2000);
    assertThat(network.hops(1, 3)).isEqualTo(2);
  }

  @Test
  void routesAcrossAThousandSwitches() {
    int side = 32;
    Simulation grid = new Simulation(side * side, 1);
    for (int dpid = 1; dpid <= side * side; dpid++) {
      if (dpid % side != 0) {
        grid.link(dpid, dpid + 1);
      }
      if (dpid > side) {
        grid.link(dpid - side, dpid);
      }
    }
    grid.start();

    assertThat(grid.journal("link-up")).hasSameSizeAs(grid.wires());
    assertThat(grid.hops(1, side * side)).isEqualTo(2 * (side - 1));
  }

  @Test
  void rulesThatSomeoneDeletesComeBack() {
    network.hops(1, 3);
    network.pass(1100);
    network.node(2).deleteRoutes();
    assertThat(network.hops(1, 3)).isEqualTo(2);
    assertThat(network.node(2).ruleCount()).isEqualTo(1);

    network.node(3).deleteAllRules();
    network.pass(3000);
    assertThat(network.node(3).ruleCount()).isEqualTo(1);
  }
}
