package io.haulbed.controller.packet;

import java.nio.ByteBuffer;

/**
 * The protocol and ports of an IPv4 packet, as Open vSwitch matches them. The ports are 0 unless it
 * is TCP or UDP with a whole header, and in every fragment, the first included.
 */
public record Transport(int protocol, int sourcePort, int destinationPort) {
  public static final int ICMP = 1;
  public static final int TCP = 6;
  public static final int UDP = 17;

  private static final int FRAGMENT_OFFSET = 6;
  private static final int MORE_FRAGMENTS_AND_POSITION = 0x3fff;
  private static final int PROTOCOL_OFFSET = 9;
  private static final int TCP_HEADER_BYTES = 20;
  private static final int UDP_HEADER_BYTES = 8;

  /** Reads a frame that is IPv4. */
  public static Transport read(Frame frame) {
    ByteBuffer ip = frame.payload();
    int protocol = Byte.toUnsignedInt(ip.get(PROTOCOL_OFFSET));
    int start = (ip.get(0) & 0x0f) * Integer.BYTES;
    int end = Math.min(ip.remaining(), Short.toUnsignedInt(ip.getShort(2)));
    Transport portless = new Transport(protocol, 0, 0);
    if (!portless.hasPorts()
        || (ip.getShort(FRAGMENT_OFFSET) & MORE_FRAGMENTS_AND_POSITION) != 0
        || end - start < (protocol == TCP ? TCP_HEADER_BYTES : UDP_HEADER_BYTES)) {
      return portless;
    }
    return new Transport(
        protocol,
        Short.toUnsignedInt(ip.getShort(start)),
        Short.toUnsignedInt(ip.getShort(start + Short.BYTES)));
  }

  public boolean hasPorts() {
    return protocol == TCP || protocol == UDP;
  }

  /** The protocol's spelling in the journal. */
  public String label() {
    return switch (protocol) {
      case ICMP -> "icmp";
      case TCP -> "tcp";
      case UDP -> "udp";
      default -> Integer.toString(protocol);
    };
  }
}
