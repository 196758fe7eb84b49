package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;
import static io.haulbed.openflow.rehearsal.ImaginarySwitch.overTheWire;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.rehearsal.ImaginarySwitch;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.reroute.RuleCookie;
import io.haulbed.openflow.reroute.RuleCookie.Kind;
import io.haulbed.openflow.reroute.RuleCookie.Role;
import io.haulbed.openflow.reroute.Tunnels;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.helpers.NOPLogger;

/**
 * Takes a throwaway agent through breaks on an imaginary switch. That loads and compiles the code,
 * which would otherwise add 100 ms to the first real reroute.
 */
public final class Rehearsal {
  private static final int ROUNDS = 300;
  private static final List<Integer> PORTS = List.of(1, 2);

  private Rehearsal() {}

  /** Returns the journal of the rehearsal. */
  public static String run() {
    Scheduler time = new VirtualTime();
    Connection node = new ImaginarySwitch(1);
    StringWriter journal = new StringWriter();
    RerouteAgent agent =
        new RerouteAgent(
            "rehearsal",
            PORTS,
            new NoBeacons(),
            Duration.ofSeconds(1),
            1,
            time,
            new JournalWriter(journal, time::nanos, NOPLogger.NOP_LOGGER));
    agent.connected(node, ImaginarySwitch.ports(PORTS));
    for (int teid = 1; teid <= ROUNDS; teid++) {
      agent.limitReached(1, 0, 0);
      byte[] frame = ByteBuffer.allocate(60).put(6, Tunnels.versioned(teid, 0).getBytes()).array();
      agent.received(
          node,
          overTheWire(
              FACTORY
                  .buildPacketIn()
                  .setReason(OFPacketInReason.ACTION)
                  .setData(frame)
                  .setMatch(FACTORY.buildMatch().setExact(MatchField.IN_PORT, OFPort.of(1)).build())
                  .setCookie(new RuleCookie(Kind.SWITCH, Role.SWITCH, 2, RuleCookie.NONE).pack())
                  .build()));
    }
    agent.received(node, overTheWire(ImaginarySwitch.carrierLost(2)));
    return journal.toString();
  }

  private static final class NoBeacons implements Beacons {
    @Override
    public void attach(int port, String device) {}

    @Override
    public void send(int port) {}

    @Override
    public List<Heard> receive() {
      return List.of();
    }
  }
}
