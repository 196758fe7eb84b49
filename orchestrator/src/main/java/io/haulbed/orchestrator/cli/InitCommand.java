package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import io.haulbed.orchestrator.lab.machine.Preflight;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Writes a commented scenario to start from.")
final class InitCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      defaultValue = "scenario.yaml",
      description = "A file that does not exist yet. The default is ${DEFAULT-VALUE}.")
  Path file;

  @Override
  public Integer call() throws IOException {
    Path docs = Installation.home().toAbsolutePath().resolve("docs");
    try (InputStream starter =
        requireNonNull(InitCommand.class.getResourceAsStream("starter.yaml"))) {
      NewFile.write(
          file,
          "# yaml-language-server: $schema="
              + docs.resolve("scenario.schema.json").toUri()
              + "\n"
              + new String(starter.readAllBytes(), UTF_8),
          "name another file");
    }
    String launcher = launcher();
    String name = word(file);
    System.out.println("wrote " + file + "; " + docs.resolve("scenario.md") + " has every key");
    System.out.println("check it:  " + launcher + " validate " + name);
    System.out.println(
        "run it:    " + (Preflight.isRoot() ? "" : "sudo ") + launcher + " run " + name);
    return ExitStatus.OK;
  }

  /** The shortest word that starts this installation from here. */
  private static String launcher() throws IOException {
    Path own = Path.of(Installation.orchestrator().get(0)).toRealPath();
    Path found =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(":", -1))
            .map(folder -> Path.of(folder, "orchestrator"))
            .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
            .findFirst()
            .orElse(null);
    if (found != null && Files.isSameFile(found, own)) {
      return "orchestrator";
    }
    Path here = Path.of("").toRealPath();
    return word(own.startsWith(here) ? Path.of(".").resolve(here.relativize(own)) : own);
  }

  private static String word(Path path) {
    return ShellWords.quote(path.toString().startsWith("-") ? "./" + path : path.toString());
  }
}
