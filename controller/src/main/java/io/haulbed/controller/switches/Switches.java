package io.haulbed.controller.switches;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.packet.Unfinished;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.Connection;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The switches that are ready for use, and the ways to send to them. */
public final class Switches {
  private static final Logger LOG = LoggerFactory.getLogger(Switches.class);

  /** What still fits in a packet-out, whose length field has 16 bits. */
  private static final int LONGEST_FRAME = 65_000;

  private static final CompletableFuture<Void> NOTHING_TO_DO =
      CompletableFuture.completedFuture(null);

  private final Map<Long, Connection> ready = new HashMap<>();
  private final Pipeline pipeline;

  public Switches(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  public Pipeline pipeline() {
    return pipeline;
  }

  void add(Connection connection) {
    ready.put(connection.dpid(), connection);
  }

  boolean remove(long dpid) {
    return ready.remove(dpid) != null;
  }

  /** The connection to a switch, for requests that have no method here; null if it is not up. */
  public @Nullable Connection connection(long dpid) {
    return ready.get(dpid);
  }

  /** Sends a frame out of a port. Like any packet, it may be lost. */
  public void emit(SwitchPort port, byte[] frame) {
    emit(port, List.of(), frame);
  }

  /**
   * Sends a packet that came up on its way, as a rule would have. It may be lost.
   *
   * @param host the one behind the port; null if the port leads to a switch
   */
  public void forward(Packet packet, SwitchPort port, @Nullable MacAddress host) {
    List<OFAction> edits = new ArrayList<>(pipeline.wrap());
    if (host != null) {
      edits.addAll(pipeline.beforeHost(host));
    }
    emit(port, edits, packet.frame().bytes());
  }

  /**
   * Puts packets through their switch's rules again, as if they had just come in.
   *
   * @param done run once the switches have dealt with them, or have failed to
   */
  public void resubmit(List<Packet> packets, Runnable done) {
    List<Command> messages = new ArrayList<>();
    for (Packet packet : packets) {
      for (byte[] frame : sendable(packet.frame().bytes())) {
        messages.add(
            new Command(
                packet.port().dpid(),
                packetOut(OFPort.of(packet.port().number()), List.of(), OFPort.TABLE, frame)));
      }
    }
    apply(messages, confirmed -> done.run());
  }

  /**
   * Sends commands to their switches, each switch's followed by one barrier.
   *
   * @param done told, once all have answered, whether every command was carried out
   */
  public void apply(List<Command> commands, Consumer<Boolean> done) {
    Map<Long, List<OFMessage>> bySwitch = new LinkedHashMap<>(4);
    for (Command command : commands) {
      bySwitch.computeIfAbsent(command.dpid(), dpid -> new ArrayList<>(2)).add(command.message());
    }
    CompletableFuture<Void> all = null;
    for (Map.Entry<Long, List<OFMessage>> batch : bySwitch.entrySet()) {
      Connection connection = ready.get(batch.getKey());
      CompletableFuture<Void> barrier =
          connection == null
              ? CompletableFuture.failedFuture(new ClosedChannelException())
              : connection.apply(batch.getValue());
      all = all == null ? barrier : CompletableFuture.allOf(all, barrier);
    }
    var unused =
        (all == null ? NOTHING_TO_DO : all)
            .whenComplete((nothing, failure) -> tell(done, failure == null));
  }

  private static void tell(Consumer<Boolean> done, boolean confirmed) {
    try {
      done.accept(confirmed);
    } catch (RuntimeException | Error e) {
      // A future would keep it to itself.
      LOG.error("failed after the switches answered", e);
    }
  }

  /** Sends a command that nothing waits for. It is dropped if the switch is not up. */
  public void send(Command command) {
    Connection connection = ready.get(command.dpid());
    if (connection != null) {
      connection.send(command.message());
    }
  }

  private void emit(SwitchPort port, List<OFAction> edits, byte[] frame) {
    Connection connection = ready.get(port.dpid());
    if (connection != null) {
      for (byte[] each : sendable(frame)) {
        connection.offer(packetOut(OFPort.CONTROLLER, edits, OFPort.of(port.number()), each));
      }
    }
  }

  private static List<byte[]> sendable(byte[] frame) {
    return frame.length <= LONGEST_FRAME ? Unfinished.finish(frame) : List.of();
  }

  private static OFMessage packetOut(OFPort in, List<OFAction> edits, OFPort out, byte[] frame) {
    List<OFAction> actions = new ArrayList<>(edits);
    actions.add(Actions.output(out));
    return FACTORY
        .buildPacketOut()
        .setBufferId(OFBufferId.NO_BUFFER)
        .setInPort(in)
        .setActions(actions)
        .setData(frame)
        .build();
  }
}
