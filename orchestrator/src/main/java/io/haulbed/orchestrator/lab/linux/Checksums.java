package io.haulbed.orchestrator.lab.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A device's transmit checksum offload. Without it there is no segmentation offload either, so what
 * leaves the device is frames as a cable would carry them.
 */
public final class Checksums {
  private static final int AF_INET = 2;
  private static final int SOCK_DGRAM = 2;
  private static final long SIOCETHTOOL = 0x8946;
  private static final int ETHTOOL_STXCSUM = 0x17;
  private static final int REQUEST_BYTES = 40;
  private static final int NAME_BYTES = 16;

  private Checksums() {}

  /** Does what {@code ethtool --offload DEVICE tx off} does, without a process. */
  public static void stopOffloading(NetworkNamespace namespace, String device) {
    int socket =
        namespace.call(
            () ->
                Libc.check(Libc.socket(AF_INET, SOCK_DGRAM | Libc.O_CLOEXEC, 0), "make a socket"));
    try (Memory setting = new Memory(2L * Integer.BYTES)) {
      setting.write(0, new int[] {ETHTOOL_STXCSUM, 0}, 0, 2);
      byte[] request = new byte[REQUEST_BYTES];
      ByteBuffer.wrap(request)
          .order(ByteOrder.nativeOrder())
          .put(device.getBytes(UTF_8))
          .putLong(NAME_BYTES, Pointer.nativeValue(setting));
      Libc.check(Libc.ioctl(socket, SIOCETHTOOL, request), "turn off offload on " + device);
    } finally {
      Libc.close(socket);
    }
  }
}
