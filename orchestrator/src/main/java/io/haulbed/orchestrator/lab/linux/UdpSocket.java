package io.haulbed.orchestrator.lab.linux;

import io.haulbed.orchestrator.lab.LabException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;

/** A bound UDP socket that never blocks, for a {@link Poller}. */
public record UdpSocket(int fd) {
  private static final short AF_INET = 2;
  private static final int DATAGRAMS = 2;
  private static final int SOL_SOCKET = 1;
  private static final int SO_SNDBUF = 7;
  private static final int SO_RCVBUF = 8;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int BUFFER_BYTES = 4 << 20;

  public static UdpSocket bind(NetworkNamespace namespace, String ip, int port) {
    int fd =
        namespace.call(
            () ->
                Libc.check(
                    Libc.socket(AF_INET, DATAGRAMS | Libc.O_NONBLOCK | Libc.O_CLOEXEC, 0),
                    "open a UDP socket"));
    enlarge(fd);
    byte[] address = address(ip, port);
    try {
      Libc.check(Libc.bind(fd, address, address.length), "bind " + ip + ":" + port);
    } catch (LabException e) {
      Libc.close(fd);
      throw e;
    }
    return new UdpSocket(fd);
  }

  /** Gives any socket room for a burst. Only real root may go past the machine's limit. */
  static void enlarge(int fd) {
    for (int option : List.of(SO_SNDBUF, SO_RCVBUF, SO_RCVBUFFORCE)) {
      Libc.setsockopt(fd, SOL_SOCKET, option, new int[] {BUFFER_BYTES}, Integer.BYTES);
    }
  }

  /** A {@code sockaddr_in}. */
  public static byte[] address(String ip, int port) {
    ByteBuffer address =
        ByteBuffer.allocate(16)
            .order(ByteOrder.nativeOrder())
            .putShort(AF_INET)
            .order(ByteOrder.BIG_ENDIAN)
            .putShort((short) port);
    Stream.of(ip.split("\\.", -1)).forEach(part -> address.put((byte) Integer.parseInt(part)));
    return address.array();
  }

  /** Like any datagram, it may be lost. */
  public void send(long buffer, long size, byte[] address) {
    Libc.sendto(fd, buffer, size, 0, address, address.length);
  }
}
