package io.haulbed.agent.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.agent.telemetry.cpu.CpuMeter;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.telemetry.Collector;
import io.haulbed.controller.telemetry.NodeState;
import io.haulbed.controller.telemetry.RadioPort;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Timeouts;
import io.haulbed.openflow.program.JournalWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.slf4j.Logger;
import org.slf4j.helpers.NOPLogger;

@Timeout(60)
class LoopbackTest {
  private static final Duration PERIOD = Duration.ofMillis(100);
  private static final Logger QUIET = NOPLogger.NOP_LOGGER;

  @Test
  void anAgentRedialsAndReportsToTheCollectorWhileRubbishIsTurnedAway() throws Exception {
    try (Endpoint controller = new Endpoint(Timeouts.DEFAULT);
        Endpoint agents = new Endpoint(Timeouts.DEFAULT)) {
      Collector collector =
          new Collector(
              controller, new Journal(Writer.nullWriter(), controller::nanos, QUIET), PERIOD, 4);
      AtomicReference<Optional<NodeState>> state = new AtomicReference<>(Optional.empty());
      collector.onRound(() -> state.set(collector.of(5)));
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      InetSocketAddress address =
          controller.listenForPeers(new InetSocketAddress(loopback, 0), collector.start());
      try (Socket rubbish = new Socket(loopback, address.getPort())) {
        rubbish.getOutputStream().write(new byte[] {0, 0, 0, 1, 99});
        assertThat(rubbish.getInputStream().read()).isEqualTo(-1);
      }

      // Bound but not listening, so the first attempt is refused.
      try (Socket closed = new Socket()) {
        closed.bind(new InetSocketAddress(loopback, 0));
        AtomicReference<InetSocketAddress> target =
            new AtomicReference<>(new InetSocketAddress(loopback, closed.getLocalPort()));
        Worker worker = Worker.in(null, agents);
        BusyNode node = new BusyNode(5, agents);
        TelemetryAgent agent =
            new TelemetryAgent(
                "s1",
                8,
                agents,
                new JournalWriter(Writer.nullWriter(), agents::nanos, QUIET),
                () -> worker.run(node::radios),
                listener -> Dialer.of(agents, worker, target.getAndSet(address)).dial(listener));
        SampleClock clock = new SampleClock(PERIOD, agents, new CpuMeter(Path.of("/proc")));
        clock.add(agent, null);
        clock.start();
        agents.after(Duration.ZERO, () -> agent.connected(node, List.of()));

        NodeState heard =
            await()
                .forever()
                .until(
                    state::get,
                    seen ->
                        seen.filter(s -> s.cpu().isPresent() && !s.flows().isEmpty()).isPresent())
                .orElseThrow();
        assertThat(heard.occupancy()).isEqualTo(Map.of(48, 0.25));
        assertThat(heard.flows()).containsOnlyKeys(7L);
        assertThat(heard.ports().values())
            .singleElement()
            .satisfies(
                port -> assertThat(port.radio()).hasValue(new RadioPort(48, -61, 65e6, 39e6)));
      }
    }
  }

  @Test
  void workThatHangsIsInterruptedAndTheWorkerGoesOn() throws Exception {
    try (Endpoint endpoint = new Endpoint(Timeouts.DEFAULT)) {
      Worker worker = Worker.in(null, endpoint);

      assertThat(worker.run(() -> new CompletableFuture<String>().get()))
          .failsWithin(Duration.ofSeconds(50))
          .withThrowableThat()
          .withMessageContaining("no result");
      assertThat(worker.run(() -> "next").get()).isEqualTo("next");
    }
  }
}
