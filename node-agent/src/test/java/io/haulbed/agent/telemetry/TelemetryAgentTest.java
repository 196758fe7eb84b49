package io.haulbed.agent.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import io.haulbed.openflow.telemetry.Sample;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.protocol.OFFlowDeleteStrict;
import org.projectfloodlight.openflow.types.U64;
import org.slf4j.helpers.NOPLogger;

class TelemetryAgentTest {
  private static final Duration PERIOD = Duration.ofMillis(250);
  private static final Sample.Port UNMEASURED =
      new Sample.Port(
          2,
          Optional.empty(),
          Optional.empty(),
          Optional.of(new Sample.Station(48, -61, 65e6, 39e6)));

  private final VirtualTime time = new VirtualTime();
  private final BusyNode node = new BusyNode(5, time);
  private final StringWriter journal = new StringWriter();
  private final List<Call> calls = new ArrayList<>();
  private boolean radioBroken;
  private final TelemetryAgent agent =
      new TelemetryAgent(
          "s1",
          3,
          time,
          new JournalWriter(journal, time::nanos, NOPLogger.NOP_LOGGER),
          () ->
              radioBroken
                  ? CompletableFuture.failedFuture(new IOException("no radio"))
                  : CompletableFuture.completedFuture(node.radios()),
          listener -> {
            Call call = new Call(listener);
            calls.add(call);
            listener.opened(call);
            return CompletableFuture.allOf();
          });

  private static final class Call implements Peer {
    final List<Message> heard = new ArrayList<>();
    final Listener listener;
    boolean closed;

    Call(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void send(List<? extends Message> messages) {
      heard.addAll(messages);
    }

    @Override
    public void close(String reason) {
      closed = true;
      listener.closed(this, reason);
    }
  }

  @BeforeEach
  void connect() {
    agent.connected(node, List.of());
    time.pass(PERIOD);
  }

  @Test
  void theFirstAnswerHasPhyRatesBeforeAnyTick() {
    assertThat(journal.toString())
        .isEqualTo("{\"nanos\":0,\"type\":\"agent-ready\",\"node\":\"s1\"}\n");
    assertThat(call().heard).containsExactly(new Message.Hello(5));
    assertThat(poll())
        .containsExactly(
            new Message.Report(
                PERIOD,
                new Sample(
                    Duration.ZERO,
                    OptionalDouble.empty(),
                    List.of(new Sample.Radio(48, OptionalDouble.empty())),
                    List.of(UNMEASURED),
                    Map.of())));
  }

  @Test
  void theNewestSamplesAreDeliveredOnceWithFreshFlowCounters() {
    tick(5);
    List<Message.Report> reports = poll();

    assertThat(reports)
        .extracting(report -> report.age().toMillis())
        .containsExactly(750L, 500L, 250L);
    for (Message.Report report : reports) {
      Sample sample = report.sample();
      assertThat(sample.interval()).isEqualTo(PERIOD);
      assertThat(sample.cpu()).hasValue(0.5);
      assertThat(sample.radios()).containsExactly(new Sample.Radio(48, OptionalDouble.of(0.25)));
      assertThat(sample.flows()).isEqualTo(Map.of(7L, new Sample.Rate(8e6, 0)));
      assertThat(sample.ports().get(0).tx()).hasValue(new Sample.Rate(8e6, 0));
    }
    assertThat(poll()).isEmpty();
    assertThat(node.applied)
        .allMatch(m -> m instanceof OFFlowDeleteStrict d && d.getCookieMask().equals(U64.NO_MASK));
  }

  @Test
  void aRestartedControllerLearnsThePhyRatesAtOnce() {
    poll();
    call().close("restart");
    time.pass(PERIOD);

    assertThat(calls).hasSize(2);
    assertThat(call().heard).containsExactly(new Message.Hello(5));
    assertThat(poll()).extracting(r -> r.sample().ports()).containsExactly(List.of(UNMEASURED));
  }

  @Test
  void aBrokenRadioCostsOnlyTheRadioFigures() {
    poll();
    radioBroken = true;
    tick(1);
    Sample sample = poll().get(0).sample();

    assertThat(sample.radios()).isEmpty();
    assertThat(sample.ports().get(0).station()).isEmpty();
    assertThat(sample.flows()).containsKey(7L);
  }

  @Test
  void itIsSilentWhileItsSwitchIsHungOrGoneAndThenServesTheNewOne() {
    node.hung = true;
    tick(4);
    agent.disconnected(node, "ended");
    tick(4);
    assertThat(calls).singleElement().matches(call -> call.closed);

    agent.connected(new BusyNode(6, time), List.of());
    time.pass(PERIOD);
    assertThat(call().heard).containsExactly(new Message.Hello(6));
    assertThat(poll()).extracting(r -> r.sample().interval()).containsExactly(Duration.ZERO);
  }

  @Test
  void itRedialsWhenThePollsStop() {
    poll();
    tick(60);
    assertThat(calls).hasSize(1);
    tick(10);
    assertThat(calls).hasSize(2);
  }

  private Call call() {
    return calls.get(calls.size() - 1);
  }

  private void tick(int times) {
    for (int i = 0; i < times; i++) {
      agent.tick(PERIOD, OptionalDouble.of(0.5));
      time.pass(PERIOD);
    }
  }

  private List<Message.Report> poll() {
    Call call = call();
    call.heard.clear();
    call.listener.received(call, new Message.Poll(PERIOD));
    assertThat(call.heard.remove(call.heard.size() - 1)).isEqualTo(new Message.End());
    return call.heard.stream().map(Message.Report.class::cast).toList();
  }
}
