package io.haulbed.controller.packet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.projectfloodlight.openflow.types.EthType;

/**
 * With offload, Open vSwitch's userspace datapath hands the controller packets that were left for a
 * network card to finish: their checksum is only begun, and TCP's may be many segments long. A
 * packet-out cannot say so, so the controller does the card's work.
 */
public final class Unfinished {
  private static final int MTU = 1500;

  /** As long as Open vSwitch would make them in a tagged frame. */
  private static final int SEGMENT_BYTES = 1442;

  private static final int TCP = 6;
  private static final int UDP = 17;
  private static final int IP_LENGTH = 2;
  private static final int IP_ID = 4;
  private static final int IP_FRAGMENT = 6;
  private static final int IP_PROTOCOL = 9;
  private static final int IP_CHECKSUM = 10;
  private static final int IP_ADDRESSES = 12;
  private static final int SHORTEST_HEADER = 20;
  private static final int UDP_HEADER = 8;
  private static final int UDP_CHECKSUM = 6;
  private static final int TCP_SEQUENCE = 4;
  private static final int TCP_OFFSET = 12;
  private static final int TCP_FLAGS = 13;
  private static final int TCP_CHECKSUM = 16;
  private static final int FIN_AND_PSH = 0x09;
  private static final int CWR = 0x80;

  private final byte[] bytes;
  private final ByteBuffer frame;
  private final int ip;
  private final int transport;
  private final int end;
  private final int protocol;

  private Unfinished(byte[] bytes, int ip) {
    this.bytes = bytes;
    this.ip = ip;
    frame = ByteBuffer.wrap(bytes);
    transport = ip + 4 * (bytes[ip] & 0xf);
    end = ip + frame.getChar(ip + IP_LENGTH);
    protocol = bytes[ip + IP_PROTOCOL];
  }

  /** The frames that a card would send. Any other frame, a damaged one too, comes back as it is. */
  public static List<byte[]> finish(byte[] bytes) {
    Frame frame = Frame.read(bytes);
    if (frame == null || !frame.is(EthType.IPv4)) {
      return List.of(bytes);
    }
    Unfinished packet = new Unfinished(bytes, bytes.length - frame.payload().remaining());
    if (!packet.isWellFormed() || !packet.awaitsChecksum()) {
      return List.of(bytes);
    }
    return packet.protocol == TCP && packet.end - packet.ip > MTU
        ? packet.segments()
        : List.of(new Unfinished(bytes.clone(), packet.ip).withChecksums());
  }

  private boolean isWellFormed() {
    return (protocol == TCP || protocol == UDP)
        && (frame.getChar(ip + IP_FRAGMENT) & 0x3fff) == 0
        && transport >= ip + SHORTEST_HEADER
        && end <= bytes.length
        && transport + (protocol == TCP ? SHORTEST_HEADER : UDP_HEADER) <= end
        && (protocol == UDP || (data() >= transport + SHORTEST_HEADER && data() <= end));
  }

  /** The sender leaves the pseudo-header's sum in the field. Once in 65,536 that is also right. */
  private boolean awaitsChecksum() {
    return frame.getChar(checksum()) == pseudoHeaderSum()
        && sum(transport, end, pseudoHeaderSum()) != 0xffff;
  }

  private List<byte[]> segments() {
    List<byte[]> segments = new ArrayList<>();
    int headers = data();
    int most = Math.min(SEGMENT_BYTES, MTU - (headers - ip));
    for (int from = headers; from < end; from += most) {
      int size = Math.min(most, end - from);
      int cleared = (from + size < end ? FIN_AND_PSH : 0) | (from > headers ? CWR : 0);
      ByteBuffer segment =
          ByteBuffer.allocate(headers + size)
              .put(bytes, 0, headers)
              .put(bytes, from, size)
              .putChar(ip + IP_LENGTH, (char) (headers - ip + size))
              .putChar(ip + IP_ID, (char) (frame.getChar(ip + IP_ID) + segments.size()))
              .putInt(
                  transport + TCP_SEQUENCE, frame.getInt(transport + TCP_SEQUENCE) + from - headers)
              .put(transport + TCP_FLAGS, (byte) (bytes[transport + TCP_FLAGS] & ~cleared));
      segments.add(new Unfinished(segment.array(), ip).withChecksums());
    }
    return segments;
  }

  private byte[] withChecksums() {
    frame.putChar(ip + IP_CHECKSUM, (char) 0).putChar(checksum(), (char) 0);
    frame.putChar(ip + IP_CHECKSUM, (char) ~sum(ip, transport, 0));
    char value = (char) ~sum(transport, end, pseudoHeaderSum());
    // In UDP, zero means that there is no checksum.
    frame.putChar(checksum(), value == 0 && protocol == UDP ? (char) 0xffff : value);
    return bytes;
  }

  private int data() {
    return transport + 4 * ((bytes[transport + TCP_OFFSET] >> 4) & 0xf);
  }

  private int checksum() {
    return transport + (protocol == TCP ? TCP_CHECKSUM : UDP_CHECKSUM);
  }

  private int pseudoHeaderSum() {
    return sum(ip + IP_ADDRESSES, ip + SHORTEST_HEADER, protocol + end - transport);
  }

  /** The Internet checksum's sum (RFC 1071), not yet inverted. */
  private int sum(int from, int to, int start) {
    long sum = start;
    for (int at = from; at < to; at += 2) {
      sum += at + 1 < to ? frame.getChar(at) : (bytes[at] & 0xff) << 8;
    }
    while (sum > 0xffff) {
      sum = (sum & 0xffff) + (sum >> 16);
    }
    return (int) sum;
  }
}
