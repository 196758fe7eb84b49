package io.haulbed.controller;

import static io.haulbed.openflow.Messages.FACTORY;
import static io.haulbed.openflow.rehearsal.ImaginarySwitch.overTheWire;

import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.HttpServer;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.rehearsal.ImaginarySwitch;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.helpers.NOPLogger;

/**
 * Takes a throwaway controller through a flow and a repair on two imaginary switches. That loads
 * and compiles the code they need, which would otherwise add tens of milliseconds to the first real
 * ones.
 */
final class Rehearsal {
  /** Enough calls for the JVM to compile what every packet goes through. */
  private static final int PACKETS = 500;

  private static final int HOST_PORT = 1;
  private static final List<Integer> PORTS = List.of(HOST_PORT, 2, 3);

  /** From 02:00:00:00:00:01 (10.0.0.1) to 02:00:00:00:00:02 (10.0.0.2). */
  private static final byte[] IP_PACKET =
      HexFormat.of()
          .parseHex("0200000000020200000000010800" + "450000140000000040fd00000a0000010a000002");

  /** The destination's answer to the controller's probe. */
  private static final byte[] ARP_REPLY =
      HexFormat.of()
          .parseHex(
              "0e48420000010200000000020806"
                  + "0001080006040002"
                  + "0200000000020a0000020e484200000100000000");

  private static final byte[] SENDERS_ARP_REPLY =
      HexFormat.of()
          .parseHex(
              "0e48420000010200000000010806"
                  + "0001080006040002"
                  + "0200000000010a0000010e484200000100000000");

  private final Queue<Runnable> inFlight = new ArrayDeque<>();
  private final VirtualTime time = new VirtualTime();
  private final StringWriter journal = new StringWriter();
  private final List<Connection> switches = List.of(new LinkedSwitch(0), new LinkedSwitch(1));
  private final ConnectionListener controller;
  private Optional<Api> api = Optional.empty();

  Rehearsal(DiscoveryTiming timing, Pipeline pipeline, Function<Network, Mode> modeFactory) {

    controller =
        new Controller(
                time,
                new Journal(journal, time::nanos, NOPLogger.NOP_LOGGER),
                timing,
                pipeline,
                modeFactory.andThen(
                    mode -> {
                      api = mode.api();
                      return mode;
                    }))
            .start();
  }

  /** Returns the journal of the rehearsal. */
  String run() {
    for (Connection connection : switches) {
      controller.connected(connection, ImaginarySwitch.ports(PORTS));
    }
    settle();
    for (int i = 0; i < PACKETS; i++) {
      packetIn(0, HOST_PORT, IP_PACKET);
    }
    packetIn(1, HOST_PORT, ARP_REPLY);
    settle();
    packetIn(0, HOST_PORT, SENDERS_ARP_REPLY);
    settle();
    api.ifPresent(served -> HttpServer.rehearse(served, this::settle));
    deliver(0, ImaginarySwitch.carrierLost(PORTS.get(1)));
    settle();
    // The journal's last lines wait for the scheduler's next turn.
    time.pass(Duration.ZERO);
    return journal.toString();
  }

  private void settle() {
    while (!inFlight.isEmpty()) {
      inFlight.remove().run();
    }
  }

  private void packetIn(int index, int port, byte[] frame) {
    Match match = FACTORY.buildMatch().setExact(MatchField.IN_PORT, OFPort.of(port)).build();
    deliver(
        index,
        FACTORY
            .buildPacketIn()
            .setReason(OFPacketInReason.NO_MATCH)
            .setMatch(match)
            .setData(frame)
            .build());
  }

  private void deliver(int index, OFMessage message) {
    inFlight.add(() -> controller.received(switches.get(index), overTheWire(message)));
  }

  /** Joins each port but the host's to the other switch's of that number. */
  private final class LinkedSwitch extends ImaginarySwitch {
    private final int index;

    LinkedSwitch(int index) {
      super(index + 1L);
      this.index = index;
    }

    @Override
    public void send(OFMessage message) {
      if (overTheWire(message) instanceof OFPacketOut out
          && out.getActions().get(0) instanceof OFActionOutput output
          && output.getPort().getPortNumber() > HOST_PORT) {
        packetIn(1 - index, output.getPort().getPortNumber(), out.getData());
      }
    }

    @Override
    public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
      messages.forEach(this::send);
      CompletableFuture<Void> barrier = new CompletableFuture<>();
      inFlight.add(() -> barrier.complete(null));
      return barrier;
    }

    @Override
    public void close(String reason) {
      inFlight.clear();
    }
  }
}
