package io.haulbed.controller.simulation;

import io.haulbed.controller.packet.Arp;
import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.view.SwitchPort;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;

/** A host that answers ARP, and keeps the numbers of the IP packets it gets. */
public final class FakeHost {
  private static final int NUMBER_OFFSET = 34;
  private static final int UDP_NUMBER_OFFSET = 42;
  private static final int PROTOCOL_OFFSET = 23;
  private static final byte UDP = 17;

  public final MacAddress mac;
  public final SwitchPort port;
  public final List<Integer> received = new ArrayList<>();
  public final List<MacAddress> arpRepliesFrom = new ArrayList<>();
  public IPv4Address ip;
  public int arpRequestsSeen;
  private final Consumer<byte[]> link;

  FakeHost(SwitchPort port, Consumer<byte[]> link) {
    this.mac = MacAddress.of(0x0200_0000_0000L + port.dpid());
    this.ip = IPv4Address.of(0x0a000000 + (int) port.dpid());
    this.port = port;
    this.link = link;
  }

  public void askFor(IPv4Address target) {
    sendArp(1, MacAddress.BROADCAST, target);
  }

  /** Sends without asking first, as with a warm ARP cache. */
  public void send(FakeHost to, int number) {
    send(to.mac, to.ip, number);
  }

  public void send(MacAddress toMac, IPv4Address toIp, int number) {
    byte[] frame = new byte[60];
    header(frame, toMac, EthType.IPv4)
        .put(new byte[12])
        .put(ip.getBytes())
        .put(toIp.getBytes())
        .putInt(number);
    link.accept(frame);
  }

  public void sendUdp(FakeHost to, int sourcePort, int number) {
    sendUdp(to, sourcePort, number, 0);
  }

  /**
   * Sends a full frame to port 9.
   *
   * @param fragment the IP header's flags and fragment offset
   */
  public void sendUdp(FakeHost to, int sourcePort, int number, int fragment) {
    byte[] frame = new byte[1514];
    header(frame, to.mac, EthType.IPv4)
        .putInt(0x4500_0000 + 1500)
        .putInt(fragment)
        .putInt(0x4000_0000 + (UDP << 16))
        .put(ip.getBytes())
        .put(to.ip.getBytes())
        .putInt((sourcePort << 16) + 9)
        .putInt(1480 << 16)
        .putInt(number);
    link.accept(frame);
  }

  /** The number in a packet that a host has sent; null for any other frame. */
  public static Integer numberIn(byte[] frame) {
    if (!Simulation.hasType(frame, EthType.IPv4)) {
      return null;
    }
    int offset = frame[PROTOCOL_OFFSET] == UDP ? UDP_NUMBER_OFFSET : NUMBER_OFFSET;
    return frame.length < offset + Integer.BYTES ? null : ByteBuffer.wrap(frame).getInt(offset);
  }

  public void sendRaw(byte[] frame) {
    link.accept(frame);
  }

  void receive(byte[] bytes) {
    Frame frame = Frame.read(bytes);
    if (!frame.isForGroup() && !frame.destination().equals(mac)) {
      return;
    }
    Arp arp = Arp.read(frame);
    Integer number = numberIn(bytes);
    if (number != null) {
      received.add(number);
    } else if (arp != null && !arp.isRequest()) {
      arpRepliesFrom.add(frame.source());
    } else if (arp != null) {
      arpRequestsSeen++;
      if (arp.target().equals(ip)) {
        sendArp(2, frame.source(), arp.sender());
      }
    }
  }

  private void sendArp(int operation, MacAddress to, IPv4Address target) {
    byte[] frame = new byte[42];
    header(frame, to, EthType.ARP)
        .putLong(0x0001_0800_0604_0000L + operation)
        .put(mac.getBytes())
        .put(ip.getBytes())
        .put(new byte[6])
        .put(target.getBytes());
    link.accept(frame);
  }

  private ByteBuffer header(byte[] frame, MacAddress to, EthType type) {
    return ByteBuffer.wrap(frame)
        .put(to.getBytes())
        .put(mac.getBytes())
        .putShort((short) type.getValue());
  }
}
