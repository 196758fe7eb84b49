package io.haulbed.controller.mode.meshte;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.sdn.SdnMode;
import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.simulation.Wire;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MeshTeModeTest {
  private static final String MOVED = "'moved':true";
  private static final String VIA_2 = "'dpids':[5,1,2,4]";
  private static final String VIA_3 = "'dpids':[5,1,3,4]";

  private SimulatedMesh mesh = SimulatedMesh.banner();

  @Example
  void aFlowAvoidsAnInterfererAndReturnsWithoutLoss() {
    mesh.start("--bootstrap", "hop-count").udp(5, 4, 1000, 2, 110);
    pass(20);
    assertThat(mesh.decisions(""))
        .singleElement()
        .asString()
        .contains("'policy':'bootstrap','moved':false", VIA_2);

    mesh.outsiders.put(48, 0.25);
    pass(50);
    assertThat(mesh.decisions(MOVED))
        .singleElement()
        .asString()
        .contains("'policy':'load'", "channel 48 at {1} is 38.")
        .endsWith(
            "'src_ip':'10.0.0.5','dst_ip':'10.0.0.4','protocol':'udp','src_port':1000,'dst_port':9,"
                + "'dpids':[5,1,3,4],'channels':[48,11,11],"
                + "'old_dpids':[5,1,2,4],'old_channels':[48,48,48]}");
    assertThat(mesh.decisions("'policy':'load','moved':false"))
        .hasSize(2)
        .allMatch(line -> line.contains("no other path"));

    mesh.outsiders.remove(48);
    pass(41);
    assertThat(mesh.decisions(MOVED)).hasSize(2).last().asString().contains(VIA_2);
    assertNothingLost(4);
  }

  @Example
  void twoFlowsBetweenTheSameHostsAreBalancedOnce() {
    mesh.start("--bootstrap", "hop-count").udp(5, 4, 1000, 1, 80);
    pass(10);
    mesh.udp(5, 4, 2000, 2, 70);
    pass(71);

    assertThat(mesh.decisions(MOVED)).singleElement().asString().contains("'src_port':1000", VIA_3);
    assertNothingLost(4);
  }

  @Example
  void aShortBurstMovesNothing() {
    mesh.start("--bootstrap", "hop-count").udp(5, 4, 1000, 2, 30);
    pass(10);
    mesh.outsiders.put(48, 0.8);
    pass(1);
    mesh.outsiders.remove(48);
    pass(20);

    assertThat(mesh.decisions("'policy':'load'")).isEmpty();
  }

  @Example
  void flowsLeaveAndAvoidAHoggedRelayAndDoNotReturn() {
    mesh.start().udp(5, 4, 1000, 1, 40);
    pass(5);
    mesh.cpu.put(3L, 1.0);
    pass(5);
    assertThat(mesh.decisions(MOVED))
        .singleElement()
        .asString()
        .contains("'cpu'", "{3} is 100% busy, above 80%", VIA_2);

    mesh.udp(5, 4, 2000, 0.1, 1);
    pass(5);
    assertThat(mesh.decisions("'src_port':2000")).singleElement().asString().contains(VIA_2);

    mesh.cpu.clear();
    pass(26);
    assertThat(mesh.decisions(MOVED)).hasSize(1);
    assertNothingLost(4);
  }

  @Example
  void aHoggedRelayWithNoWayAroundIsJournalledOnceAndStillUsed() {
    mesh.start().udp(5, 4, 1000, 0.1, 20);
    pass(1);
    mesh.cpu.put(1L, 0.9);
    pass(20);

    assertThat(mesh.decisions("'cpu'"))
        .singleElement()
        .asString()
        .contains("'moved':false", "way around");
    assertThat(mesh.network.hops(5, 4)).isEqualTo(3);
  }

  @Example
  void flowsInBothDirectionsChangeGateway() {
    mesh = new SimulatedMesh(5, 1).radio(1, 2, 1).radio(1, 3, 6).radio(3, 4, 6);
    mesh.network.link(2, 5);
    mesh.network.link(4, 5);
    mesh.start().udp(1, 5, 1000, 2, 40);
    mesh.udp(5, 1, 1000, 1.5, 40);
    mesh.outsiders.put(1, 0.5);
    pass(41);

    assertThat(mesh.decisions(MOVED)).hasSize(2);
    assertThat(mesh.decisions("'dpids':[1,3,4,5],'channels':[6,6,null],'old_dpids':[1,2,5]"))
        .hasSize(1);
    assertThat(mesh.decisions("'dpids':[5,4,3,1],'channels':[null,6,6],'old_dpids':[5,2,1]"))
        .hasSize(1);
  }

  @Example
  void linksOfSilentAgentsStayRadioLinks() {
    mesh.start().silent.addAll(List.of(1L, 2L, 4L));
    pass(5);
    mesh.network.hops(5, 4);

    assertThat(mesh.decisions("")).singleElement().asString().contains("'channels':[48,11,11]");
  }

  @Example
  void aLinkThatComesLateIsNotTakenForAFreeWireUntilAReportShowsThat() {
    Simulation network = mesh.network;
    Wire late = network.link(5, 4);
    mesh.plainPorts.addAll(List.of(late.from, late.reverse.from));
    network.setCarrier(late, false);
    mesh.start();
    pass(3);
    network.setCarrier(late, true);
    network.pass(50);
    mesh.udp(5, 4, 1000, 0.1, 1);
    pass(3);
    mesh.udp(5, 4, 2000, 0.1, 1);
    pass(1);

    assertThat(mesh.decisions("'src_port':1000")).singleElement().asString().contains(VIA_3);
    assertThat(mesh.decisions("'src_port':2000"))
        .singleElement()
        .asString()
        .contains("'dpids':[5,4]");
  }

  @Example
  void aBreakIsRepairedAndTheReturningLinkMovesNothing() {
    Simulation network = mesh.start().network;
    network.hops(1, 2);
    network.setCarrier(network.wire(1, 2), false);
    network.pass(50);
    network.setCarrier(network.wire(1, 2), true);
    pass(5);

    assertThat(network.hops(1, 2)).isEqualTo(3);
    assertThat(mesh.decisions(MOVED))
        .singleElement()
        .asString()
        .contains("'repair'", "from {1} to {2} is gone", "'old_dpids':[1,2],'old_channels':[48]");
  }

  @Example
  void aRestartedControllerKeepsAMovedFlowAndCanMoveItAgain() {
    mesh.outsiders.put(48, 0.25);
    mesh.start("--bootstrap", "hop-count").udp(5, 4, 1000, 2, 60);
    pass(20);
    assertThat(mesh.decisions(MOVED)).hasSize(1);
    mesh.network.restartController();
    mesh.network.start();
    pass(15);
    assertThat(mesh.network.journal("path")).isEmpty();

    mesh.outsiders.remove(48);
    pass(26);
    assertThat(mesh.decisions(MOVED)).singleElement().asString().contains(VIA_2);
    assertNothingLost(4);
  }

  @Example
  void fragmentsAreAFlowOfTheirOwn() {
    Simulation network = mesh.start().network;
    for (int number = 0; number < 6; number++) {
      // Later fragments have data where the ports would be.
      network
          .host(5)
          .sendUdp(network.host(4), 1000 + number, number, number == 0 ? 0x2000 : 185 * number);
      network.pass(100);
    }

    assertThat(network.host(4).received).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(mesh.decisions("")).singleElement().asString().contains("'src_port':0,'dst_port':0");
  }

  @Example
  void theRulesOfAnotherModeAreReplaced() {
    Simulation network = mesh.network.use(SdnMode::new).start();
    network.hops(5, 4);
    mesh.start();
    assertThat(network.ruleCount()).isZero();
    assertThat(network.hops(5, 4)).isEqualTo(3);
  }

  @Property(seed = "7", tries = 30)
  void anyNetworkHealsWithOrWithoutAgentsAndIsLeftClean(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 6) int size, @ForAll boolean agents) {
    Random random = new Random(seed);
    mesh = new SimulatedMesh(size, seed);
    Simulation network = mesh.network;
    for (int links = size + random.nextInt(size); links > 0; links--) {
      Wire link = network.randomLink(random);
      if (random.nextBoolean()) {
        mesh.radio(link, random.nextInt(1, 3));
      }
    }
    for (long dpid = 1; dpid <= size; dpid++) {
      mesh.cpu.put(dpid, random.nextDouble(0.5, 1));
      if (!agents) {
        mesh.silent.add(dpid);
      }
    }
    mesh.start();
    for (int round = 0; round < 3; round++) {
      for (int from = 1; from <= size; from++) {
        for (int to = 1; to <= size; to++) {
          if (from != to) {
            assertThat(network.hops(from, to) > 0)
                .as("from %d to %d", from, to)
                .isEqualTo(network.distance(from, to) > 0);
          }
        }
      }
      for (int fault = 0; fault < 5; fault++) {
        network.disturb(random);
        network.pass(random.nextInt(400));
      }
      network.pass(3500);
    }
    pass(61);
    assertThat(network.ruleCount()).isZero();
  }

  private void pass(int seconds) {
    mesh.network.pass(seconds * 1000);
  }

  private void assertNothingLost(int receiver) {
    assertThat(mesh.network.host(receiver).received.stream().sorted().toList())
        .isEqualTo(mesh.sent);
  }
}
