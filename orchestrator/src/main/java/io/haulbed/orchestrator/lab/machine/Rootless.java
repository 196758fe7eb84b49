package io.haulbed.orchestrator.lab.machine;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.PacketSockets;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What differs for an orchestrator that is root only in its own {@link UserNamespace}. */
public final class Rootless {
  static final String PROPERTY = "haulbed.rootless";

  private Rootless() {}

  public static boolean isActive() {
    return Boolean.getBoolean(PROPERTY);
  }

  /** What root's labs have and this one's do not. Each is tried, since limits may grant it. */
  public static List<String> lacks() {
    List<String> lacks = new ArrayList<>();
    if (!succeeds("chrt", "--fifo", "1", "true")) {
      lacks.add("real-time priority");
    }
    // nice complains and goes on.
    if (!Commands.attempt(List.of("nice", "-n", "-5", "true"), "").output().isEmpty()) {
      lacks.add("raised priority for switches");
    }
    // The kernel lets users renice only ten sessions a second.
    if (Proc.setting("kernel.sched_autogroup_enabled").orElse(0) == 1) {
      lacks.add("dependably low priority for loads");
    }
    int buffer = PacketSockets.unprivilegedBufferBytes();
    if (buffer < PacketSockets.BUFFER_BYTES) {
      lacks.add("socket buffers above " + buffer + " bytes (net.core.rmem_max)");
    }
    if (!succeeds("unshare", "--net", "test", "-d", "/proc/sys/net/ipv4/neigh/lo")) {
      lacks.add("ARP settings (this kernel hides them)");
    }
    return lacks;
  }

  /** tcpdump always sets its groups, which the kernel allows only with subordinate IDs. */
  public static Optional<String> captureObstacle() {
    return isActive() && Proc.read("/proc/self/setgroups").startsWith("deny")
        ? Optional.of(
            "without root, tcpdump needs subordinate IDs: `sudo apt-get install uidmap`, and a"
                + " range for you in /etc/subuid and /etc/subgid")
        : Optional.empty();
  }

  public static void checkCapture() {
    Optional<String> obstacle = captureObstacle();
    if (obstacle.isPresent()) {
      throw new LabException("cannot capture: " + obstacle.get());
    }
  }

  /** The words that let the lab's owner, from outside, run a command as the lab's root. */
  public static List<String> entry() {
    return isActive()
        ? List.of(
            "nsenter",
            "--user=/proc/" + ProcessHandle.current().pid() + "/ns/user",
            "--preserve-credentials",
            "--")
        : List.of();
  }

  private static boolean succeeds(String... command) {
    return Commands.attempt(List.of(command), "").succeeded();
  }
}
