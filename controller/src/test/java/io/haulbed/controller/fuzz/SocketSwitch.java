package io.haulbed.controller.fuzz;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Messages;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFBarrierRequest;
import org.projectfloodlight.openflow.protocol.OFFeaturesRequest;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.OFPortDescStatsRequest;
import org.projectfloodlight.openflow.types.DatapathId;

/** A switch with two hosts on a real socket. It reads only while a test waits for something. */
final class SocketSwitch implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 60_000;

  private final Socket socket = new Socket();
  private final DataInputStream input;
  private final int dpid;
  private int flows;

  SocketSwitch(InetSocketAddress controller, int dpid) throws IOException {
    this.dpid = dpid;
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    socket.connect(controller);
    input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  SocketSwitch shakeHands() throws IOException, OFParseError {
    send(FACTORY.buildHello().build());
    serveUntil(OFBarrierRequest.class::isInstance);
    send(SwitchMessages.packetIn(1, SwitchMessages.announcement(2 * dpid)));
    send(SwitchMessages.packetIn(2, SwitchMessages.announcement(2 * dpid + 1)));
    return this;
  }

  /** The first packet of a flow that the controller has not seen. */
  byte[] newFlow() {
    return SwitchMessages.udp(2 * dpid, 2 * dpid + 1, ++flows);
  }

  /** Returns once a new flow has got its rule and its packet back; throws if it does not. */
  void setUpFlow(int frameBytes) throws IOException, OFParseError {
    byte[] frame = Arrays.copyOf(newFlow(), frameBytes);
    send(SwitchMessages.packetIn(1, frame));
    serveUntil(OFFlowAdd.class::isInstance);
    serveUntil(
        message -> message instanceof OFPacketOut out && Arrays.equals(out.getData(), frame));
  }

  void send(OFMessage message) throws IOException {
    write(Messages.encode(message));
  }

  void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  void serveUntil(Predicate<OFMessage> awaited) throws IOException, OFParseError {
    OFMessage message;
    do {
      int start = input.readInt();
      byte[] frame = ByteBuffer.allocate(start & 0xffff).putInt(start).array();
      input.readFully(frame, Integer.BYTES, frame.length - Integer.BYTES);
      message = Messages.decode(frame);
      answer(message);
    } while (!awaited.test(message));
  }

  private void answer(OFMessage request) throws IOException {
    long xid = request.getXid();
    if (request instanceof OFFeaturesRequest) {
      send(FACTORY.buildFeaturesReply().setXid(xid).setDatapathId(DatapathId.of(dpid)).build());
    } else if (request instanceof OFPortDescStatsRequest) {
      var ports = List.of(SwitchMessages.port(1), SwitchMessages.port(2));
      send(FACTORY.buildPortDescStatsReply().setXid(xid).setEntries(ports).build());
    } else if (request instanceof OFFlowStatsRequest) {
      send(FACTORY.buildFlowStatsReply().setXid(xid).build());
    } else if (request instanceof OFBarrierRequest) {
      send(FACTORY.buildBarrierReply().setXid(xid).build());
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
