package io.haulbed.orchestrator.lab.linux;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import io.haulbed.orchestrator.lab.LabException;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A packet socket that takes and sends IPv4 packets on a device, past the host's own routing. */
public final class IpTap {
  private static final short AF_PACKET = 17;
  private static final int WITHOUT_ETHERNET_HEADER = 2;
  private static final short IPV4 = 0x0800;
  private static final int SOL_SOCKET = 1;
  private static final int SO_ATTACH_FILTER = 26;
  private static final byte[] ANY_UNICAST_MAC = {2, 0, 0, 0, 0, 0};
  private static final int LOAD_HALF_WORD = 0x28;
  private static final int JUMP_IF_EQUAL = 0x15;
  private static final int RETURN = 0x06;

  private final int fd;
  private final byte[] address;

  /**
   * Opens one that never blocks.
   *
   * @param network the first 16 bits of either address of the packets to take
   */
  public IpTap(NetworkNamespace namespace, String device, int network) {
    fd =
        namespace.call(
            () ->
                Libc.check(
                    Libc.socket(
                        AF_PACKET, WITHOUT_ETHERNET_HEADER | Libc.O_NONBLOCK | Libc.O_CLOEXEC, 0),
                    "open a packet socket"));
    // A sockaddr_ll.
    address =
        ByteBuffer.allocate(20)
            .order(ByteOrder.nativeOrder())
            .putShort(AF_PACKET)
            .order(ByteOrder.BIG_ENDIAN)
            .putShort(IPV4)
            .order(ByteOrder.nativeOrder())
            .putInt(namespace.call(() -> index(device)))
            .put(new byte[] {0, 0, 0, 6})
            .put(ANY_UNICAST_MAC)
            .array();
    UdpSocket.enlarge(fd);
    filter(network);
    Libc.check(Libc.bind(fd, address, address.length), "bind to " + device);
  }

  public int fd() {
    return fd;
  }

  /** Like any packet, it may be lost. */
  public void send(long buffer, long size) {
    Libc.sendto(fd, buffer, size, 0, address, address.length);
  }

  /** Classic BPF: an operation, the jumps if true and if false, and an operand. */
  private void filter(int network) {
    int[][] steps = {
      {LOAD_HALF_WORD, 0, 0, 12},
      {JUMP_IF_EQUAL, 2, 0, network},
      {LOAD_HALF_WORD, 0, 0, 16},
      {JUMP_IF_EQUAL, 0, 1, network},
      {RETURN, 0, 0, -1},
      {RETURN, 0, 0, 0}
    };
    try (Memory program = new Memory(8L * steps.length)) {
      ByteBuffer code = program.getByteBuffer(0, program.size()).order(ByteOrder.nativeOrder());
      for (int[] step : steps) {
        code.putShort((short) step[0]).put((byte) step[1]).put((byte) step[2]).putInt(step[3]);
      }
      int[] header = new int[4];
      ByteBuffer.allocate(16)
          .order(ByteOrder.nativeOrder())
          .putShort(0, (short) steps.length)
          .putLong(8, Pointer.nativeValue(program))
          .asIntBuffer()
          .get(header);
      Libc.check(
          Libc.setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, header, 16), "filter a packet socket");
    }
  }

  private static int index(String device) {
    try {
      return requireNonNull(NetworkInterface.getByName(device)).getIndex();
    } catch (SocketException e) {
      throw new LabException("cannot find " + device + ": " + e.getMessage(), e);
    }
  }
}
