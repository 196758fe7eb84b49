package io.haulbed.controller.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.haulbed.controller.journal.Journal;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import io.haulbed.openflow.telemetry.Sample;
import io.haulbed.openflow.telemetry.Sample.Rate;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.slf4j.helpers.NOPLogger;

class CollectorTest {
  private static final Duration POLL = Duration.ofSeconds(2);

  private final VirtualTime time = new VirtualTime();
  private final StringWriter lines = new StringWriter();
  private final Collector collector =
      new Collector(time, new Journal(lines, time::nanos, NOPLogger.NOP_LOGGER), POLL, 3);
  private final Peer.Listener listener = collector.start();
  private int rounds;

  private final class Agent implements Peer {
    int polls;
    boolean closed;

    Agent(long dpid) {
      listener.opened(this);
      listener.received(this, new Message.Hello(dpid));
    }

    @Override
    public void send(List<? extends Message> messages) {
      polls++;
    }

    @Override
    public void close(String reason) {
      closed = true;
      listener.closed(this, reason);
    }

    void answer(Sample... samples) {
      for (Sample sample : samples) {
        listener.received(this, new Message.Report(Duration.ZERO, sample));
      }
      listener.received(this, new Message.End());
      time.pass(Duration.ZERO);
    }
  }

  @Test
  void aFirstSampleGivesPhyRatesAndIsJournalledWithNulls() {
    Agent agent = new Agent(-1);
    assertThat(agent.polls).isEqualTo(1);
    assertThat(collector.of(-1)).isEmpty();
    Sample.Station station = new Sample.Station(48, -61, 65e6, 39e6);
    Sample first =
        new Sample(
            Duration.ZERO,
            OptionalDouble.empty(),
            List.of(new Sample.Radio(48, OptionalDouble.empty())),
            List.of(new Sample.Port(2, Optional.empty(), Optional.empty(), Optional.of(station))),
            Map.of());
    time.pass(Duration.ofNanos(100));
    listener.received(agent, new Message.Report(Duration.ofNanos(30), first));

    assertThat(state(-1).ports())
        .isEqualTo(Map.of(2, new PortState(Optional.of(new RadioPort(48, -61, 65e6, 39e6)), 0, 0)));
    assertThat(state(-1).occupancy()).isEmpty();
    assertThat(collector.samplesSinceForgetting()).isZero();
    assertThat(lines.toString())
        .isEqualTo(
            """
            {"nanos":100,"type":"telemetry","dpid":18446744073709551615,"sample_nanos":70,\
            "for_ms":0,"cpu":null,"cpu_average":null,\
            "radios":[{"channel":48,"occupancy":null,"occupancy_average":null}],\
            "ports":[{"port":2,"tx_bps":null,"rx_bps":null,"channel":48,"signal_dbm":-61.0,\
            "tx_phy_bps":65000000,"rx_phy_bps":39000000}]}
            """);
  }

  @Test
  void occupancyAndFlowsShareTheirWindowAndWeights() {
    new Agent(1).answer(load(1, 0.9), load(1, 0), load(1, 0.2), load(2, 0.5));

    NodeState state = state(1);
    assertThat(state.cpu().orElseThrow()).isCloseTo(0.3, within(1e-9));
    assertThat(state.occupancy().get(48)).isCloseTo(0.3, within(1e-9));
    assertThat(flowBits(state)).isCloseTo(300, within(1e-9));
    assertThat(state.ports().values())
        .singleElement()
        .satisfies(port -> assertThat(port.txBitsPerSecond()).isCloseTo(300, within(1e-9)));
  }

  @Test
  void aGapInTheOccupancyRestartsTheFlowAverageToo() {
    Sample deaf =
        new Sample(POLL, OptionalDouble.empty(), List.of(), List.of(), load(2, 1).flows());
    new Agent(1).answer(load(2, 0.9), deaf, load(2, 0.25));

    assertThat(state(1).occupancy()).isEqualTo(Map.of(48, 0.25));
    assertThat(flowBits(state(1))).isEqualTo(250);
  }

  @Test
  void forgettingKeepsTheValuesUntilASampleThatBeganAfterIt() {
    Agent agent = new Agent(1);
    agent.answer(load(2, 0.75));
    time.pass(Duration.ofSeconds(1));
    collector.forgetLoads();
    // The answer is held up, which must not make its sample look fresh.
    time.pass(Duration.ofSeconds(2));
    agent.answer(load(2, 0.5));
    assertThat(state(1).occupancy()).isEqualTo(Map.of(48, 0.75));
    assertThat(collector.samplesSinceForgetting()).isZero();

    time.pass(Duration.ofSeconds(1));
    agent.answer(load(2, 0.25));
    assertThat(state(1).occupancy()).isEqualTo(Map.of(48, 0.25));
    assertThat(flowBits(state(1))).isEqualTo(250);
    assertThat(state(1).cpu()).hasValue(0.5);
    assertThat(collector.samplesSinceForgetting()).isEqualTo(1);
  }

  @Test
  void aRoundEndsWithTheLastAnswerOrTheDeadlineAndOnlyWithNews() {
    collector.onRound(() -> rounds++);
    Agent one = new Agent(1);
    Agent two = new Agent(2);
    one.answer(load(2, 0));
    assertThat(rounds).isZero();
    two.answer(load(2, 0));
    assertThat(rounds).isEqualTo(1);

    time.pass(POLL);
    one.answer();
    two.answer();
    time.pass(POLL);
    one.answer(load(2, 0));
    assertThat(rounds).isEqualTo(1);
    time.pass(Duration.ofMillis(250));
    assertThat(rounds).isEqualTo(2);
  }

  @Test
  void aNodeThatIsSilentForThreePollsIsStaleAndStartsAfresh() {
    Agent silent = new Agent(1);
    Agent other = new Agent(2);
    silent.answer(load(2, 1));
    other.answer(load(2, 0), load(2, 0));
    for (int poll = 0; poll < 4; poll++) {
      assertThat(collector.of(1)).isPresent();
      assertThat(collector.samplesSinceForgetting()).isEqualTo(1);
      time.pass(POLL);
      other.answer();
    }
    assertThat(collector.of(1)).isEmpty();
    assertThat(collector.samplesSinceForgetting()).isEqualTo(2);

    silent.answer(load(2, 0.5));
    assertThat(state(1).cpu()).hasValue(0.5);
  }

  @Test
  void onlyTheConnectionThatMisbehavesOrIsReplacedIsClosed() {
    Agent replaced = new Agent(1);
    Agent good = new Agent(1);
    Agent unasked = new Agent(2);
    unasked.answer();
    unasked.answer(load(2, 1));
    Agent endless = new Agent(3);
    for (int i = 0; i <= Message.MOST_REPORTS; i++) {
      listener.received(endless, new Message.Report(Duration.ZERO, load(2, 0)));
    }

    assertThat(List.of(replaced, unasked, endless)).allMatch(agent -> agent.closed);
    assertThat(good.closed).isFalse();
    assertThat(collector.of(2)).isEmpty();
  }

  private NodeState state(long dpid) {
    return collector.of(dpid).orElseThrow();
  }

  private static double flowBits(NodeState state) {
    return state.flows().getOrDefault(7L, new FlowLoad(0, 0)).bitsPerSecond();
  }

  /** Everything is in proportion to the share; at 0 the flow has no rule. */
  private static Sample load(int seconds, double share) {
    Rate rate = new Rate(1000 * share, share);
    return new Sample(
        Duration.ofSeconds(seconds),
        OptionalDouble.of(share),
        List.of(new Sample.Radio(48, OptionalDouble.of(share))),
        List.of(new Sample.Port(2, Optional.of(rate), Optional.empty(), Optional.empty())),
        share == 0 ? Map.of() : Map.of(7L, rate));
  }
}
