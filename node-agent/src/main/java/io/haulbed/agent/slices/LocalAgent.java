package io.haulbed.agent.slices;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.slices.AgentChannel;
import io.haulbed.openflow.slices.Crankback;
import io.haulbed.openflow.slices.KeptRules;
import io.haulbed.openflow.slices.Mappings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.slf4j.LoggerFactory;

/** One node's local agent. All of it runs on the scheduler's thread. */
public final class LocalAgent implements ConnectionListener, AgentChannel.Listener {
  private static final int OWNER = 0x5841;
  private static final Duration REDIAL = Duration.ofMillis(200);

  /** Reports also show up a connection whose other end has gone without a word. */
  private static final Duration REPORT_EVERY = Duration.ofSeconds(1);

  private record Datapath(Connection connection, KeptRules rules, Shortcuts shortcuts) {}

  private final String node;
  private final Scheduler scheduler;
  private final JournalWriter journal;
  private final Function<AgentChannel.Listener, CompletableFuture<Void>> dialer;
  private @Nullable Datapath datapath;
  private @Nullable AgentChannel controller;
  private @Nullable Mappings mappings;
  private int carriedOut;

  /**
   * The dialer fails if no socket can be had; otherwise the listener hears how the attempt goes.
   */
  public LocalAgent(
      String node,
      Scheduler scheduler,
      JournalWriter journal,
      Function<AgentChannel.Listener, CompletableFuture<Void>> dialer) {
    this.node = node;
    this.scheduler = scheduler;
    this.journal = journal;
    this.dialer = dialer;
  }

  public void start() {
    Shortcuts.rehearse();
    scheduler.after(Duration.ZERO, this::dial);
    scheduler.after(REPORT_EVERY, this::keepReporting);
  }

  @Override
  public void connected(Connection connection, List<OFPortDesc> ports) {
    datapath =
        new Datapath(
            connection, new KeptRules(OWNER), new Shortcuts(connection, scheduler, this::append));
    Crankback.subscribe().forEach(connection::send);
    // A switch that has restarted gets its tables back even while the controller is away.
    install(() -> {});
    report();
  }

  @Override
  public void received(Connection connection, OFMessage message) {
    if (datapath != null && message instanceof OFPacketIn packet && Crankback.isReport(packet)) {
      datapath.shortcuts().cameBack(packet);
    }
  }

  @Override
  public void disconnected(Connection connection, String reason) {
    datapath = null;
    if (controller != null) {
      controller.close();
    }
  }

  @Override
  public void opened(AgentChannel channel) {
    controller = channel;
    carriedOut = 0;
    report();
  }

  @Override
  public void instructed(AgentChannel channel, int serial, Mappings wanted) {
    mappings = wanted;
    install(
        () -> {
          if (channel.equals(controller)) {
            carriedOut = serial;
            report();
          }
        });
  }

  @Override
  public void closed(AgentChannel channel) {
    controller = null;
    scheduler.after(REDIAL, this::dial);
  }

  private void install(Runnable done) {
    if (datapath == null || mappings == null) {
      return;
    }
    Connection connection = datapath.connection();
    List<OFFlowAdd> rules = new EdgeTables(mappings).rules();
    List<OFMessage> messages = new ArrayList<>(datapath.rules().add(rules));
    messages.addAll(datapath.rules().retain(rules));
    connection
        .apply(messages)
        .thenRun(
            () -> {
              done.run();
              append(
                  "edge-tables",
                  json -> {
                    json.writeNumberField("entries", rules.size());
                    json.writeBooleanField("kept", true);
                  });
            })
        .exceptionally(
            failure -> {
              LoggerFactory.getLogger(LocalAgent.class)
                  .warn("{} did not take its tables: {}", node, failure.toString());
              // What the switch holds is now unknown, and a new connection starts afresh.
              connection.close("it did not take its tables");
              return null;
            });
  }

  private void dial() {
    dialer
        .apply(this)
        .exceptionally(
            failure -> {
              scheduler.after(REDIAL, this::dial);
              return null;
            });
  }

  private void keepReporting() {
    scheduler.after(REPORT_EVERY, this::keepReporting);
    report();
  }

  private void report() {
    if (controller != null && datapath != null) {
      controller.report(datapath.connection().dpid(), carriedOut);
    }
  }

  private void append(String type, JournalWriter.Fields fields) {
    journal.append(
        type,
        json -> {
          json.writeStringField("node", node);
          fields.write(json);
        });
  }
}
