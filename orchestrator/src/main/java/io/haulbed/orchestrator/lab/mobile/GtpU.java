package io.haulbed.orchestrator.lab.mobile;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** GTP-U's data packets (3GPP TS 29.281), with none of the optional fields. */
final class GtpU {
  static final int PORT = 2152;
  static final int HEADER_BYTES = 8;

  /** Version 1 of GTP, then the type of a G-PDU. */
  private static final short DATA = 0x30ff;

  private static final int DISCARD_PORT = 9;

  private GtpU() {}

  static void writeHeader(ByteBuffer packet, long teid, int payloadBytes) {
    packet.putShort(0, DATA).putShort(2, (short) payloadBytes).putInt(4, (int) teid);
  }

  /** The TEID of a data packet; 0 for anything else. */
  static long teid(ByteBuffer packet, long bytes) {
    boolean isData =
        bytes > HEADER_BYTES
            && packet.getShort(0) == DATA
            && Short.toUnsignedInt(packet.getShort(2)) == bytes - HEADER_BYTES;
    return isData ? Integer.toUnsignedLong(packet.getInt(4)) : 0;
  }

  /** An empty UDP datagram from 198.19.255.1 to the discard port of 198.19.255.2. */
  static byte[] probe() {
    ByteBuffer packet =
        ByteBuffer.allocate(28)
            .putInt(0x4500_0000 | 28)
            .putInt(0)
            .putInt(0x4011_0000)
            .putInt(0xc613_ff01)
            .putInt(0xc613_ff02);
    int sum =
        IntStream.range(0, 10).map(word -> Short.toUnsignedInt(packet.getShort(2 * word))).sum();
    return packet
        .putShort(10, (short) ~((sum & 0xffff) + (sum >>> 16)))
        .putShort((short) DISCARD_PORT)
        .putShort((short) DISCARD_PORT)
        .putShort((short) 8)
        .array();
  }
}
