package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.session.Request;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Does what commands commonly do, with no lab and no privileges, so that {@code bin/class-archive}
 * can see which classes they load.
 */
final class Rehearsal {
  private Rehearsal() {}

  /** The argument is a scratch folder. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Path topologies = Installation.home().resolve("topologies");
    command("validate", topologies.resolve("quickstart.yaml").toString(), "--json");
    command(
        "run",
        topologies.resolve("examples/resilience.yaml").toString(),
        "--quick",
        "--out=" + Path.of(arguments[0], "results"));
    command("--help");

    var unusedLabs = RunningLab.named("");
    var unusedRequest =
        Json.MAPPER.readValue(Json.compact(Request.of(Request.Kind.INSPECT)), Request.class);
    try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      Channels.newInputStream(channel).close();
    }
    Threads.join(Threads.supply("tool", () -> Commands.attempt(List.of("true"), "")));
    Foreground.run(List.of("true"));
    // Signal 0 is none; the call loads JNA.
    Libc.kill((int) ProcessHandle.current().pid(), 0);
    loadOwnClasses();
    System.exit(ExitStatus.OK);
  }

  private static void command(String... arguments) {
    if (Main.execute(arguments) > 1) {
      throw new IllegalStateException(arguments[0] + " failed");
    }
  }

  /** Most of these run only with a lab. */
  private static void loadOwnClasses() throws IOException, ClassNotFoundException {
    try (ZipFile zip = new ZipFile(Installation.jar("orchestrator").toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName().replace('/', '.');
        // The API needs libraries that its users bring.
        if (name.endsWith(".class") && !name.contains(".api.")) {
          Class.forName(name.replaceFirst("\\.class$", ""), false, Main.class.getClassLoader());
        }
      }
    }
  }
}
