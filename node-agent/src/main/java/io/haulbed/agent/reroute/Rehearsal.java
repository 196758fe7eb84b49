package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Messages;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.reroute.RuleCookie;
import io.haulbed.openflow.reroute.RuleCookie.Kind;
import io.haulbed.openflow.reroute.RuleCookie.Role;
import io.haulbed.openflow.reroute.Tunnels;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.helpers.NOPLogger;

/**
 * Takes a throwaway agent through breaks on an imaginary switch. That loads and compiles the code,
 * which would otherwise add 100 ms to the first real reroute.
 */
public final class Rehearsal implements Scheduler, Connection, Beacons {
  private static final int ROUNDS = 300;

  private Rehearsal() {}

  /** Returns the journal of the rehearsal. */
  public static String run() {
    Rehearsal stage = new Rehearsal();
    StringWriter journal = new StringWriter();
    RerouteAgent agent =
        new RerouteAgent(
            "rehearsal",
            List.of(1, 2),
            stage,
            Duration.ofSeconds(1),
            1,
            stage,
            new JournalWriter(journal, stage::nanos, NOPLogger.NOP_LOGGER));
    agent.connected(stage, List.of(port(1, Set.of()), port(2, Set.of())));
    for (int teid = 1; teid <= ROUNDS; teid++) {
      agent.limitReached(1, 0, 0);
      byte[] frame = ByteBuffer.allocate(60).put(6, Tunnels.versioned(teid, 0).getBytes()).array();
      agent.received(
          stage,
          overTheWire(
              FACTORY
                  .buildPacketIn()
                  .setReason(OFPacketInReason.ACTION)
                  .setData(frame)
                  .setMatch(FACTORY.buildMatch().setExact(MatchField.IN_PORT, OFPort.of(1)).build())
                  .setCookie(new RuleCookie(Kind.SWITCH, Role.SWITCH, 2, RuleCookie.NONE).pack())
                  .build()));
    }
    agent.received(
        stage,
        overTheWire(
            FACTORY
                .buildPortStatus()
                .setReason(OFPortReason.MODIFY)
                .setDesc(port(2, Set.of(OFPortState.LINK_DOWN)))
                .build()));
    return journal.toString();
  }

  private static OFPortDesc port(int number, Set<OFPortState> state) {
    return FACTORY.buildPortDesc().setPortNo(OFPort.of(number)).setState(state).build();
  }

  private static OFMessage overTheWire(OFMessage message) {
    try {
      return Messages.decode(Messages.encode(message));
    } catch (OFParseError e) {
      throw new IllegalStateException("cannot read back " + message, e);
    }
  }

  @Override
  public long nanos() {
    return 0;
  }

  @Override
  public void after(Duration delay, Runnable task) {
    // Time stands still, so no timer is ever due.
  }

  @Override
  public long dpid() {
    return 1;
  }

  @Override
  public void send(OFMessage message) {
    var unused = Messages.encode(message.createBuilder().setXid(1).build());
  }

  @Override
  public boolean offer(OFMessage message) {
    return true;
  }

  @Override
  public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
    return new CompletableFuture<>();
  }

  @Override
  public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
      OFStatsRequest<R> request) {
    return new CompletableFuture<>();
  }

  @Override
  public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
    messages.forEach(this::send);
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void close(String reason) {}

  @Override
  public void attach(int port, String device) {}

  @Override
  public void send(int port) {}

  @Override
  public List<Heard> receive() {
    return List.of();
  }
}
