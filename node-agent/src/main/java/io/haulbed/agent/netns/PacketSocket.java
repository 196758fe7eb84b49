package io.haulbed.agent.netns;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sends and receives whole frames of one EtherType on any device of a namespace. It never blocks.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is one whole array.
public final class PacketSocket {
  private static final int AF_PACKET = 17;
  private static final int RAW_NONBLOCKING_CLOEXEC = 3 | 0x800 | 0x80000;
  private static final short EVERY_TYPE = 3;
  private static final int SOL_SOCKET = 1;
  private static final int SO_ATTACH_FILTER = 26;
  private static final int SOL_PACKET = 263;
  private static final int PACKET_IGNORE_OUTGOING = 23;
  private static final long SIOCGSTAMPNS = 0x8907;
  private static final long SIOCGIFINDEX = 0x8933;
  private static final int ADDRESS_BYTES = 20;
  private static final int REQUEST_BYTES = 40;
  private static final int NAME_BYTES = 16;

  static {
    NetworkNamespace.bindToLibc(PacketSocket.class);
  }

  /**
   * A frame that was received.
   *
   * @param age since the kernel received it
   */
  public record Arrival(int device, Duration age) {}

  private final int descriptor;
  private final short type;

  /** Opens it in the calling thread's namespace. */
  public PacketSocket(short type) throws IOException {
    this.type = type;
    descriptor = check(socket(AF_PACKET, RAW_NONBLOCKING_CLOEXEC, 0));
    // The kernel's Open vSwitch takes a port's frames before a socket of one type would get them.
    try (Memory filter = new Memory(4 * Long.BYTES)) {
      ByteBuffer program = filter.getByteBuffer(0, filter.size()).order(ByteOrder.nativeOrder());
      program.putShort((short) 0x28).putShort((short) 0).putInt(12); // Load the EtherType.
      program.putShort((short) 0x15).put((byte) 0).put((byte) 1).putInt(Short.toUnsignedInt(type));
      program.putShort((short) 0x06).putShort((short) 0).putInt(1); // Keep one byte.
      program.putShort((short) 0x06).putShort((short) 0).putInt(0);
      byte[] header =
          buffer(16).putShort((short) 4).putLong(8, Pointer.nativeValue(filter)).array();
      check(setsockopt(descriptor, SOL_SOCKET, SO_ATTACH_FILTER, header, header.length));
    }
    check(
        setsockopt(descriptor, SOL_PACKET, PACKET_IGNORE_OUTGOING, buffer(4).putInt(1).array(), 4));
    check(bind(descriptor, address(EVERY_TYPE, 0), ADDRESS_BYTES));
    // The first question makes the kernel stamp what arrives.
    ioctl(descriptor, SIOCGSTAMPNS, new byte[16]);
  }

  /** The kernel's number for a device; 0 if there is none of that name. */
  public int device(String name) {
    ByteBuffer request =
        buffer(REQUEST_BYTES).put(Arrays.copyOf(name.getBytes(UTF_8), NAME_BYTES - 1));
    return ioctl(descriptor, SIOCGIFINDEX, request.array()) < 0 ? 0 : request.getInt(NAME_BYTES);
  }

  /** Like any frame, it may be lost. */
  public void send(int device, byte[] frame) {
    sendto(descriptor, frame, frame.length, 0, address(type, device), ADDRESS_BYTES);
  }

  /** The frames that have come since the last call. */
  public List<Arrival> receive() {
    List<Arrival> arrivals = new ArrayList<>();
    ByteBuffer from = buffer(ADDRESS_BYTES);
    ByteBuffer stamp = buffer(16);
    while (recvfrom(descriptor, new byte[1], 1, 0, from.array(), new int[] {ADDRESS_BYTES}) >= 0) {
      Duration age =
          ioctl(descriptor, SIOCGSTAMPNS, stamp.array()) < 0
              ? Duration.ZERO
              : Duration.between(
                  Instant.ofEpochSecond(stamp.getLong(0), stamp.getLong(8)), Instant.now());
      arrivals.add(new Arrival(from.getInt(4), age));
    }
    return arrivals;
  }

  private static byte[] address(short protocol, int device) {
    ByteBuffer address = buffer(ADDRESS_BYTES).putShort((short) AF_PACKET).putInt(4, device);
    return address.order(ByteOrder.BIG_ENDIAN).putShort(2, protocol).array();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  private static int check(int result) throws IOException {
    if (result < 0) {
      throw new IOException("cannot open a packet socket: " + strerror(Native.getLastError()));
    }
    return result;
  }

  private static native int socket(int domain, int type, int protocol);

  private static native int setsockopt(int descriptor, int level, int name, byte[] value, int size);

  private static native int bind(int descriptor, byte[] address, int size);

  private static native int ioctl(int descriptor, long request, byte[] argument);

  private static native long sendto(
      int descriptor, byte[] data, long size, int flags, byte[] address, int addressSize);

  private static native long recvfrom(
      int descriptor, byte[] data, long size, int flags, byte[] address, int[] addressSize);

  private static native String strerror(int error);
}
