package io.haulbed.orchestrator.lab.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Makes tap devices. A device lasts as long as its file descriptor is open. */
public final class Tap {
  private static final long TUNSETIFF = 0x400454ca;
  private static final short TAP_WITHOUT_PACKET_INFO = 0x1002;
  private static final short TUN_WITHOUT_PACKET_INFO = 0x1001;
  private static final int REQUEST_BYTES = 40;
  private static final int NAME_BYTES = 16;

  private Tap() {}

  /** Returns a descriptor that reads and writes one frame per call and never blocks. */
  public static int create(NetworkNamespace namespace, String name) {
    return create(namespace, name, TAP_WITHOUT_PACKET_INFO);
  }

  /** The same for IP packets. */
  public static int createTun(NetworkNamespace namespace, String name) {
    return create(namespace, name, TUN_WITHOUT_PACKET_INFO);
  }

  private static int create(NetworkNamespace namespace, String name, short kind) {
    int flags = Libc.O_RDWR | Libc.O_NONBLOCK | Libc.O_CLOEXEC;
    int fd =
        namespace.call(() -> Libc.check(Libc.open("/dev/net/tun", flags), "open /dev/net/tun"));
    byte[] request = new byte[REQUEST_BYTES];
    ByteBuffer.wrap(request)
        .order(ByteOrder.nativeOrder())
        .put(name.getBytes(UTF_8))
        .putShort(NAME_BYTES, kind);
    try {
      Libc.check(Libc.ioctl(fd, TUNSETIFF, request), "make the tap device " + name);
    } catch (LabException e) {
      Libc.close(fd);
      throw e;
    }
    return fd;
  }
}
