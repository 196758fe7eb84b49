package io.haulbed.orchestrator.lab.machine;

import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/** Says what keeps a user from building labs without root, each with its remedy. */
final class Obstacles {
  private static final List<Barrier> BARRIERS =
      List.of(
          new Barrier("user.max_user_namespaces", 0, 10_000, "user namespaces are disabled"),
          new Barrier(
              "kernel.unprivileged_userns_clone", 0, 1, "user namespaces are for root only"),
          new Barrier(
              "kernel.apparmor_restrict_unprivileged_userns",
              1,
              0,
              "AppArmor restricts user namespaces"));

  private Obstacles() {}

  private record Barrier(String setting, long closed, long open, String meaning) {
    String describe() {
      return "%s (%s is %d): `sudo sysctl -w %s=%d` allows them"
          .formatted(meaning, setting, closed, setting, open);
    }
  }

  static List<String> here(Optional<String> refusal) {
    List<String> all = new ArrayList<>();
    // The settings only explain a refusal: an AppArmor profile may exempt this program.
    refusal.ifPresent(complaint -> all.addAll(explain(complaint, Proc::setting)));
    ofTun(Path.of("/dev/net/tun")).ifPresent(all::add);
    return all;
  }

  /** Why the kernel refused a user namespace. */
  static List<String> explain(String complaint, Function<String, OptionalLong> settings) {
    List<String> causes =
        BARRIERS.stream()
            .filter(each -> settings.apply(each.setting()).equals(OptionalLong.of(each.closed())))
            .map(Barrier::describe)
            .toList();
    return causes.isEmpty()
        ? List.of(
            "the kernel refuses a user namespace ("
                + complaint
                + "): a container or a security policy may forbid it")
        : causes;
  }

  static Optional<String> ofTun(Path device) {
    if (Files.isReadable(device) && Files.isWritable(device)) {
      return Optional.empty();
    }
    try {
      String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(device));
      return Optional.of(
          "you may not open %s (its mode is %s): `sudo chmod 666 %s` gives it the usual mode"
              .formatted(device, mode, device));
    } catch (IOException absent) {
      return Optional.of(
          "there is no "
              + device
              + ": `sudo modprobe tun` makes it, and a container must be given the device");
    }
  }
}
