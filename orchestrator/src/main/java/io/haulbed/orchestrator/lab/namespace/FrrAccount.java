package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.machine.Rootless;
import java.util.List;

/** The user that FRR runs as. A lab without root may have no user but its own root. */
final class FrrAccount {
  /** FRR insists that its user is in the group frrvty. */
  static final String GROUPS = "root:x:0:\nfrrvty:x:0:root\n";

  static final String GROUPS_FILE = "group";

  private FrrAccount() {}

  static String user() {
    return Rootless.isActive() ? "root" : "frr";
  }

  /** A daemon's command, to run in a mount namespace of its own and in its router's folder. */
  static List<String> command(String daemon) {
    return Rootless.isActive()
        ? Commands.join(
            List.of("sh", "-c", "mount --bind \"$0\" /etc/group && exec \"$@\"", GROUPS_FILE),
            List.of(daemon, "--user", "root", "--group", "root"))
        : List.of(daemon);
  }
}
