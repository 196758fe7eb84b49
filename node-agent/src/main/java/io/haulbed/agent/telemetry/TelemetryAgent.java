package io.haulbed.agent.telemetry;

import io.haulbed.agent.telemetry.radio.RadioCounters;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.telemetry.Sample;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Samples one node while its switch is connected. All of it runs on the scheduler's thread. */
public final class TelemetryAgent implements ConnectionListener {
  private static final Logger LOG = LoggerFactory.getLogger(TelemetryAgent.class);

  /** What is known over one connection; a switch that comes back may have new counters. */
  private static final class Watch {
    final Connection connection;
    @Nullable Reading last;
    boolean reading;

    Watch(Connection connection) {
      this.connection = connection;
    }
  }

  private final String node;
  private final Scheduler scheduler;
  private final JournalWriter journal;
  private final Supplier<CompletableFuture<List<RadioCounters>>> radios;
  private final Uplink uplink;
  private final Trouble radioTrouble;
  private final Trouble switchTrouble;
  private @Nullable Watch watch;

  public TelemetryAgent(
      String node,
      int buffer,
      Scheduler scheduler,
      JournalWriter journal,
      Supplier<CompletableFuture<List<RadioCounters>>> radios,
      Dialer dialer) {
    this.node = node;
    this.scheduler = scheduler;
    this.journal = journal;
    this.radios = radios;
    this.radioTrouble = new Trouble(node + ": cannot read the radios");
    this.switchTrouble = new Trouble(node + ": cannot read the switch's counters");
    this.uplink = new Uplink(node, buffer, scheduler, dialer, this::takeFirstSample);
  }

  @Override
  public void connected(Connection connection, List<OFPortDesc> ports) {
    watch = new Watch(connection);
    takeFirstSample();
    journal.append("agent-ready", json -> json.writeStringField("node", node));
    LOG.info("{}: ready", node);
  }

  @Override
  public void received(Connection connection, OFMessage message) {}

  @Override
  public void disconnected(Connection connection, String reason) {
    watch = null;
    uplink.stop("the switch is gone: " + reason);
  }

  /** Counters are cumulative, so a tick that is left out only makes the next sample longer. */
  void tick(Duration period, OptionalDouble cpu) {
    if (watch != null
        && !watch.reading
        && (watch.last == null
            || scheduler.hasPassed(period.dividedBy(2), watch.last.counters().nanos()))) {
      read(watch, cpu);
    }
  }

  private void takeFirstSample() {
    if (watch != null && !watch.reading) {
      watch.last = null;
      read(watch, OptionalDouble.empty());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are handled.
  private void read(Watch current, OptionalDouble cpu) {
    current.reading = true;
    SwitchCounters.read(current.connection, scheduler)
        .thenCombine(readRadios(), Reading::new)
        .thenAccept(reading -> report(current, reading, cpu))
        .whenComplete(
            (reported, failure) -> {
              current.reading = false;
              if (failure != null && current.equals(watch)) {
                current.last = null;
                switchTrouble.failed(failure);
                uplink.stop("the switch gives no counters");
              }
            });
  }

  private CompletableFuture<List<RadioCounters>> readRadios() {
    return radios
        .get()
        .handle(
            (counters, failure) -> {
              if (failure != null) {
                radioTrouble.failed(failure);
                return List.of();
              }
              radioTrouble.over();
              return counters;
            });
  }

  private void report(Watch current, Reading reading, OptionalDouble cpu) {
    if (current.equals(watch)) {
      Sample sample = current.last == null ? reading.first() : reading.since(current.last, cpu);
      current.last = reading;
      switchTrouble.over();
      uplink.add(current.connection.dpid(), reading.counters().nanos(), sample);
    }
  }
}
