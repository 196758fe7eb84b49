package io.haulbed.agent.hybrid;

import static io.haulbed.agent.hybrid.decision.ControlMode.CENTRALIZED;
import static io.haulbed.agent.hybrid.decision.ControlMode.DISTRIBUTED;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.agent.hybrid.decision.ControlMode;
import io.haulbed.agent.simulation.HybridNetwork;
import io.haulbed.agent.simulation.HybridSwitch;
import io.haulbed.agent.simulation.Journey;
import io.haulbed.controller.mode.hybrid.HybridMode;
import io.haulbed.controller.mode.sdn.SdnMode;
import io.haulbed.openflow.DatagramResponder;
import io.haulbed.openflow.hybrid.HybridNode;
import io.haulbed.openflow.hybrid.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;

/** The controller's modes on the agent's real pipeline. */
class ControllerOnHybridNodesTest {
  private final HybridNetwork network = HybridNetwork.line(4, HybridMode::new);

  @Test
  void sdnDeliversHeldPacketsAndWritesOnlyTable1() {
    HybridNetwork plain = HybridNetwork.line(4, SdnMode::new);
    List<Journey> sent = plain.stream(1, 4, 100);
    plain.pass(10);

    assertThat(sent).allMatch(Journey::wasControlled);
    assertThat(plain.node(2).controller.sent)
        .filteredOn(OFFlowMod.class::isInstance)
        .extracting(message -> ((OFFlowMod) message).getTableId())
        .containsOnly(HybridNode.CONTROLLER_TABLE);
    assertThat(outputPorts(plain.node(2))).containsOnly(1, 2, 3);
  }

  @Test
  void sdnDropsWhatItCannotRouteAndAnswersNoProbes() {
    HybridNetwork plain = HybridNetwork.line(4, SdnMode::new);
    plain.node(3).controller.close("cut off");

    assertThat(plain.stream(1, 4, 2500)).allMatch(journey -> journey.deliveries == 0);
    assertThat(plain.controller().datagramResponder()).isEmpty();
  }

  @Test
  void sdnPutsBackTheRulesOfEmptiedTablesWithoutLoss() {
    HybridNetwork plain = HybridNetwork.line(4, SdnMode::new);
    plain.send(1, 4);
    plain.pass(2000);
    setAll(plain, DISTRIBUTED);
    setAll(plain, CENTRALIZED);
    plain.pass(1);
    List<Journey> sent = plain.stream(1, 4, 100);
    plain.pass(50);

    assertThat(sent).allMatch(Journey::wasControlled);
    assertThat(plain.node(4).controllerRules()).hasSize(1);
  }

  @Test
  void aFlowIsHandedToIpRoutingAndTakenBackWithoutLoss() {
    network.stream(1, 4, 100);
    network.setMode(3, DISTRIBUTED);
    network.node(3).controller.close("cut off");
    assertThat(network.stream(1, 4, 100).get(50).routers).containsExactly(1, 2, 3, 4);

    network.connect(3);
    network.stream(1, 4, 2000);
    network.setMode(3, CENTRALIZED);
    assertThat(network.stream(1, 4, 200).get(150)).matches(Journey::wasControlled);
    network.pass(10);
    assertThat(network.journeys()).allMatch(journey -> journey.deliveries == 1);
  }

  @Test
  void packetsForAHostThatIsNotFoundAreRoutedUntilItAnswers() {
    network.silentHosts.add(4);
    List<Journey> early = network.stream(1, 4, 1500);
    network.pass(5000);
    assertThat(early).allMatch(Journey::wasRouted);
    Journey first = network.send(2, 4);
    network.pass(80);
    assertThat(first).matches(Journey::wasRouted);

    network.silentHosts.clear();
    network.pass(10_000);
    assertThat(network.stream(1, 4, 10).get(0)).matches(Journey::wasControlled);
  }

  @Test
  void aRestartedControllerTakesBackWhatTheLastOneHandedOver() {
    network.silentHosts.add(4);
    network.send(1, 4);
    network.pass(1500);
    network.silentHosts.clear();
    network.restartController();
    network.pass(100);

    assertThat(network.stream(1, 4, 100).get(0)).matches(Journey::wasControlled);
  }

  @Test
  void aRestartedControllerReadsTheReceiversMacFromItsRules() {
    network.stream(1, 4, 100);
    network.silentHosts.add(4);
    network.restartController();
    network.pass(15_000);
    Journey newFlow = network.send(2, 4);
    network.pass(100);

    assertThat(newFlow).matches(Journey::wasControlled);
  }

  @Test
  void lateFlowModsDoNotUndoAFallbackAndAreGoneOnReturn() {
    network.stream(2, 4, 100);
    network.node(3).controller.stall();
    Journey held = network.send(1, 4);
    network.setMode(3, DISTRIBUTED);
    network.pass(1500);
    assertThat(held).matches(Journey::wasRouted);
    assertThat(network.node(3).controllerRules()).isEmpty();

    network.node(3).controller.resume();
    network.pass(100);
    assertThat(network.node(3).controllerRules()).isNotEmpty();
    assertThat(network.stream(1, 4, 10).get(0).routers).containsExactly(3, 4);

    network.setMode(3, CENTRALIZED);
    network.pass(1);
    assertThat(network.node(3).controllerRules()).isEmpty();
    assertThat(network.node(3).tables.in(HybridNode.CONTROLLER_TABLE)).hasSize(1);
  }

  @Test
  void changesOfModeLoseNothing() {
    network.stream(1, 4, 100);
    for (ControlMode mode : List.of(DISTRIBUTED, CENTRALIZED)) {
      for (int node : List.of(2, 4, 1, 3)) {
        network.setMode(node, mode);
        network.stream(1, 4, 300);
      }
    }
    network.pass(50);

    assertThat(network.journeys()).allMatch(journey -> journey.deliveries == 1);
    assertThat(network.stream(1, 4, 10).get(0)).matches(Journey::wasControlled);
  }

  @Test
  void aStalledConnectionIsSparedProbesAndRecovers() {
    network.pass(1000);
    network.node(4).controller.sent.clear();
    network.node(4).controller.stall();
    network.pass(60_000);
    assertThat(outputPorts(network.node(4))).hasSizeBetween(1, 5);

    network.node(4).controller.resume();
    network.pass(1000);
    assertThat(network.stream(1, 4, 100).get(0)).matches(Journey::wasControlled);
  }

  @Test
  void probesAreAnsweredWithTheStateOfTheirDatapath() {
    DatagramResponder controller = network.controller().datagramResponder().orElseThrow();
    Probe probe = new Probe(Probe.Kind.REQUEST, 2, 77);
    assertThat(controller.answer(probe.bytes()).flatMap(Probe::read))
        .contains(new Probe(Probe.Kind.CONNECTED, 2, 77));

    network.node(2).controller.close("cut off");
    assertThat(controller.answer(probe.bytes()).flatMap(Probe::read))
        .contains(new Probe(Probe.Kind.NOT_CONNECTED, 2, 77));
    assertThat(controller.answer(probe.answer(true).bytes())).isEmpty();
    assertThat(controller.answer(new byte[probe.bytes().length])).isEmpty();
    assertThat(controller.answer(new byte[0])).isEmpty();
  }

  private static void setAll(HybridNetwork network, ControlMode mode) {
    IntStream.rangeClosed(1, network.size()).forEach(node -> network.setMode(node, mode));
  }

  /** The port of each frame that the controller has had a switch send. */
  private static List<Integer> outputPorts(HybridSwitch node) {
    List<Integer> ports = new ArrayList<>();
    for (OFMessage message : node.controller.sent) {
      if (message instanceof OFPacketOut out
          && out.getActions().get(0) instanceof OFActionOutput output) {
        ports.add(output.getPort().getPortNumber());
      }
    }
    return ports;
  }
}
