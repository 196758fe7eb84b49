package io.haulbed.orchestrator.lab.linux;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reaches another process's packet sockets. Open vSwitch's userspace datapath keeps the default
 * receive buffer of about 90 frames, which overflows whenever the daemon waits a few milliseconds
 * for a core. The default is a setting of the whole host, which a lab must not change.
 */
public final class PacketSockets {
  private static final long SYS_PIDFD_OPEN = 434;
  private static final long SYS_PIDFD_GETFD = 438;
  private static final int SOL_SOCKET = 1;
  private static final int SO_RCVBUF = 8;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int SO_MEMINFO = 55;
  private static final int MEMINFO_DROPS = 8;
  private static final int AF_UNIX = 1;
  private static final int SOCK_DGRAM = 2;
  public static final int BUFFER_BYTES = 4 << 20;

  private PacketSockets() {}

  /**
   * Returns how many of the process's packet sockets were enlarged; none without the right to trace
   * it.
   */
  public static long enlarge(long pid) {
    int[] size = {BUFFER_BYTES};
    return sum(
        pid,
        socket ->
            Libc.setsockopt(socket, SOL_SOCKET, SO_RCVBUFFORCE, size, Integer.BYTES) == 0
                    || Libc.setsockopt(socket, SOL_SOCKET, SO_RCVBUF, size, Integer.BYTES) == 0
                ? 1
                : 0);
  }

  /** How much of {@link #BUFFER_BYTES} the kernel grants to anyone but the host's root. */
  public static int unprivilegedBufferBytes() {
    int socket = Libc.check(Libc.socket(AF_UNIX, SOCK_DGRAM, 0), "make a socket");
    int[] size = {BUFFER_BYTES};
    Libc.setsockopt(socket, SOL_SOCKET, SO_RCVBUF, size, Integer.BYTES);
    Libc.getsockopt(socket, SOL_SOCKET, SO_RCVBUF, size, new int[] {Integer.BYTES});
    Libc.close(socket);
    // The kernel doubles the size, for its own bookkeeping.
    return size[0] / 2;
  }

  /** How many frames have found one of the process's packet sockets full. */
  public static long drops(long pid) {
    int[] memory = new int[MEMINFO_DROPS + 1];
    return sum(
        pid,
        socket ->
            Libc.getsockopt(
                        socket,
                        SOL_SOCKET,
                        SO_MEMINFO,
                        memory,
                        new int[] {memory.length * Integer.BYTES})
                    == 0
                ? Integer.toUnsignedLong(memory[MEMINFO_DROPS])
                : 0);
  }

  /** Does something with a borrowed copy of each packet socket, and adds up the answers. */
  private static long sum(long pid, IntToLongFunction action) {
    Path process = Path.of("/proc", Long.toString(pid));
    int handle = (int) Libc.syscall(SYS_PIDFD_OPEN, pid, 0, 0);
    try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
      Set<String> sockets =
          Files.readAllLines(process.resolve("net/packet")).stream()
              .map(line -> "socket:[" + line.strip().replaceAll(".* ", "") + "]")
              .collect(Collectors.toSet());
      long total = 0;
      for (Path descriptor : descriptors.filter(each -> sockets.contains(target(each))).toList()) {
        int copy =
            (int)
                Libc.syscall(
                    SYS_PIDFD_GETFD,
                    handle,
                    Long.parseLong(descriptor.getFileName().toString()),
                    0);
        if (copy >= 0) {
          total += action.applyAsLong(copy);
          Libc.close(copy);
        }
      }
      return total;
    } catch (IOException | UncheckedIOException e) {
      return 0;
    } finally {
      Libc.close(handle);
    }
  }

  private static String target(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString();
    } catch (IOException closedMeanwhile) {
      return "";
    }
  }
}
