package io.haulbed.agent.hybrid;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.agent.hybrid.decision.ReturnOn;
import io.haulbed.agent.hybrid.decision.SwitchingAlgorithm;
import io.haulbed.agent.hybrid.detector.Probing;
import io.haulbed.agent.hybrid.rules.Wiring;
import io.haulbed.agent.simulation.HybridNetwork;
import io.haulbed.agent.simulation.HybridSwitch;
import io.haulbed.agent.simulation.ProbeChannel;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.helpers.NOPLogger;

class HybridAgentTest {
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private final VirtualTime time = new VirtualTime();
  private final ProbeChannel channel = new ProbeChannel(time);
  private final HybridSwitch node = new HybridSwitch(1, time, (port, frame) -> {});
  private final StringWriter journal = new StringWriter();

  @ParameterizedTest
  @ValueSource(strings = {"NON_POSITIVE_SLOPE", "NEGATIVE_SLOPE"})
  void fallsBackFromADeadControllerAndReturnsOnceConnected(ReturnOn reading) {
    start(reading);
    pass(1, 0);
    pass(3, 1);
    channel.connected = false;
    pass(4, 0);
    assertThat(events("mode")).hasSize(1);
    channel.connected = true;
    pass(2, 0);

    assertThat(events("agent-ready"))
        .containsExactly("{'nanos':0,'type':'agent-ready','node':'s1','mode':'centralized'}");
    assertThat(events("cplr"))
        .startsWith(
            "{'nanos':0,'type':'cplr','node':'s1','cplr':0.0,'slope':0.0,'sent':300,'answered':300}");
    assertThat(events("mode"))
        .containsExactly(
            "{'nanos':0,'type':'mode','node':'s1','mode':'distributed','cplr':1.0,'reason':'loss-too-high'}",
            "{'nanos':0,'type':'mode','node':'s1','mode':'centralized','cplr':0.0,'reason':'recovered'}");
  }

  @Test
  void fallsBackBelowTheLimitWhenTheLossRisesTwice() {
    start(ReturnOn.NON_POSITIVE_SLOPE, 0.5);
    pass(1, 0);
    pass(1, 0.12);
    pass(2, 0.3);

    assertThat(events("mode")).singleElement().asString().contains("loss-keeps-rising");
  }

  @ParameterizedTest
  @CsvSource({"0.05, 0", "0.1, 0", "0.22, 1", "0.25, 1"})
  void steadyLossAwayFromTheLimitDoesNotFlapTheMode(double loss, int changes) {
    start(ReturnOn.NON_POSITIVE_SLOPE);
    pass(360, loss);

    assertThat(events("mode")).hasSize(changes);
  }

  @Test
  void steadyLossRightAtTheLimitSeldomChangesTheMode() {
    start(ReturnOn.NON_POSITIVE_SLOPE);
    pass(1000, 0.15);

    // With one limit for both ways, every second period would change it.
    assertThat(events("mode")).hasSizeBetween(1, 80);
  }

  @Test
  void aChangeThatTheSwitchHasNotConfirmedIsNotJournalled() {
    start(ReturnOn.NON_POSITIVE_SLOPE);
    node.agent.stall();
    pass(3, 1);
    assertThat(events("mode")).isEmpty();
    node.agent.resume();
    pass(1, 1);

    assertThat(events("mode")).hasSize(1);
  }

  private void start(ReturnOn reading) {
    start(reading, 0.15);
  }

  /** Returns just after the first answer, so that each period that passes is one sample. */
  private void start(ReturnOn reading, double cplrMax) {
    HybridAgent agent =
        new HybridAgent(
            new Wiring(List.of(), List.of(node.addPort()), HybridNetwork.CONTROL_PREFIX),
            new SwitchingAlgorithm(cplrMax, 0.5, reading),
            new NodeJournal("s1", new JournalWriter(journal, () -> 0, NOPLogger.NOP_LOGGER)));
    agent.startProbing(
        new Probing(PERIOD, 300, Duration.ofSeconds(1), Duration.ofSeconds(30)), time, channel);
    node.connectAgent(agent.switchListener());
    time.pass(Duration.ofMillis(10));
  }

  private void pass(int periods, double loss) {
    channel.loss = loss;
    time.pass(PERIOD.multipliedBy(periods));
  }

  private List<String> events(String type) {
    return journal
        .toString()
        .replace('"', '\'')
        .lines()
        .filter(line -> line.contains("'type':'" + type + "'"))
        .toList();
  }
}
