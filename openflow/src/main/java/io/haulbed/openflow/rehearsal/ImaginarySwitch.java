package io.haulbed.openflow.rehearsal;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Messages;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.types.OFPort;

/** A switch that confirms every change at once, and keeps none. */
public class ImaginarySwitch implements Connection {
  private final long dpid;

  public ImaginarySwitch(long dpid) {
    this.dpid = dpid;
  }

  /** Ports that are up, as a handshake lists them. */
  public static List<OFPortDesc> ports(List<Integer> numbers) {
    return numbers.stream().map(number -> port(number, Set.of())).toList();
  }

  /** The report of a port that has lost its carrier. */
  public static OFMessage carrierLost(int port) {
    return FACTORY
        .buildPortStatus()
        .setReason(OFPortReason.MODIFY)
        .setDesc(port(port, Set.of(OFPortState.LINK_DOWN)))
        .build();
  }

  /** Writes a message and reads it back, which is most of the work of a real one. */
  public static OFMessage overTheWire(OFMessage message) {
    try {
      return Messages.decode(Messages.encode(message));
    } catch (OFParseError e) {
      throw new IllegalStateException("cannot read back " + message, e);
    }
  }

  @Override
  public long dpid() {
    return dpid;
  }

  @Override
  public void send(OFMessage message) {
    var unused = Messages.encode(message.createBuilder().setXid(1).build());
  }

  @Override
  public boolean offer(OFMessage message) {
    send(message);
    return true;
  }

  @Override
  public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
    return new CompletableFuture<>();
  }

  @Override
  public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
      OFStatsRequest<R> request) {
    send(request);
    return CompletableFuture.completedFuture(List.of());
  }

  @Override
  public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
    messages.forEach(this::send);
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void close(String reason) {}

  private static OFPortDesc port(int number, Set<OFPortState> state) {
    return FACTORY.buildPortDesc().setPortNo(OFPort.of(number)).setState(state).build();
  }
}
