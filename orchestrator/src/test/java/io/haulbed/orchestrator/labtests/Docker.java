package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.lab.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What the tests with an engine share. They look at it through Docker's own client. */
final class Docker {
  /** A user who has no account, and no rights but those of the engine's group. */
  static final int USER = 61234;

  private Docker() {}

  static String docker(String... arguments) throws IOException {
    return Labs.shell("exec docker \"$@\"", arguments).orThrow().strip();
  }

  /** The IDs of the containers, in any state, that hold a lab. */
  static List<String> containersOf(String lab) throws IOException {
    return docker("ps", "--all", "--quiet", "--filter", "label=io.haulbed.labs=" + lab)
        .lines()
        .toList();
  }

  /** Copies what runs into a folder that any user can read, and returns the launcher. */
  static Path install(Path folder) throws IOException {
    Labs.shell(
            """
            chmod 755 "$2" && cd "$1" &&
              cp -r --parents bin containers netem-profiles */target/*.jar */target/lib "$2" &&
              chmod -R a+rX "$2"
            """,
            Installation.home().toString(),
            folder.toString())
        .orThrow();
    return folder.resolve("bin/orchestrator");
  }

  /** Runs as {@link #USER}, with the group of the engine's socket, in a folder of that user. */
  static Haulbed asUser(Path launcher, Path folder) throws IOException {
    String socket = System.getenv("DOCKER_HOST").replaceFirst("^unix://", "");
    Object group = socket.startsWith("/") ? Files.getAttribute(Path.of(socket), "unix:gid") : USER;
    Files.setAttribute(folder, "unix:uid", USER);
    return new Haulbed(
        List.of(
            "setpriv",
            "--reuid=" + USER,
            "--regid=" + USER,
            "--groups=" + group,
            "env",
            "--chdir=" + folder,
            "HOME=" + folder,
            "XDG_CACHE_HOME=" + folder.resolve("cache"),
            launcher.toString()));
  }

  static void assertOwnedByUser(Path folder) throws IOException {
    assertThat(
            Labs.shell("find \"$1\" ! -uid $2 -o ! -gid $2", folder.toString(), "" + USER)
                .orThrow())
        .isEmpty();
  }
}
