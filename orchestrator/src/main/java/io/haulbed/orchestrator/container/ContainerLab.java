package io.haulbed.orchestrator.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/**
 * A container of this user that holds a lab. All that is done to such a lab from the host goes
 * through {@link #start}.
 *
 * @param home the installation that is mounted in it, which need not be this one
 * @param command the command that made it: {@code up} or {@code run}
 * @param names of the labs that it holds, one after another
 */
public record ContainerLab(
    Engine engine, String id, String home, String command, List<String> names) {
  /** The ID of the call that the container was made for. */
  private static final String MAIN = "main";

  /** None if no engine can be used. */
  public static List<ContainerLab> all() {
    return Engine.ifUsable().map(ContainerLab::allIn).orElse(List.of());
  }

  public static Optional<ContainerLab> named(String name) {
    return all().stream().filter(lab -> lab.names().contains(name)).findFirst();
  }

  private static List<ContainerLab> allIn(Engine engine) {
    return engine.containers(Blueprint.OWNER + "=" + Blueprint.owner()).stream()
        .map(
            container ->
                new ContainerLab(
                    engine,
                    container.path("Id").asText(),
                    container.path("Labels").path(Blueprint.HOME).asText(),
                    container.path("Labels").path(Blueprint.COMMAND).asText(),
                    List.of(container.path("Labels").path(Blueprint.LABS).asText().split(","))))
        .toList();
  }

  /** Starts {@code orchestrator} in the container, with arguments such as {@code exec LAB ...}. */
  public Call start(List<String> arguments, Call.Streams streams) {
    return new Call(this, UUID.randomUUID().toString(), orchestrator(arguments), streams);
  }

  /** Starts any program in the container. */
  public Call startProgram(List<String> command, Call.Streams streams) {
    return new Call(this, UUID.randomUUID().toString(), command, streams);
  }

  /** Starts the command that the container was made for. */
  public Call startMain(List<String> arguments, Call.Streams streams) {
    return new Call(this, MAIN, orchestrator(arguments), streams);
  }

  /** What a command prints, or nothing if it fails or the container is not running. */
  public Optional<String> output(String... arguments) {
    return quietly(orchestrator(List.of(arguments)), InputStream.nullInputStream());
  }

  /** Copies a file into the container, and returns the path of the copy. */
  public String receive(Path file) {
    String copy = "/run/haulbed-" + UUID.randomUUID() + "-" + file.getFileName();
    try (InputStream content = Files.newInputStream(file)) {
      return quietly(List.of("cp", "/dev/stdin", copy), content)
          .map(any -> copy)
          .orElseThrow(() -> new LabException("cannot copy " + file + " into the container"));
    } catch (IOException e) {
      throw new LabException("cannot read " + file, e);
    }
  }

  /** Ends the lab whatever state it is in, and waits until the container is gone. */
  public void remove() {
    // Like Ctrl-C, the signal lets a run keep its results so far.
    List<String> ending =
        command.equals("run")
            ? List.of(callScript(), "signal", MAIN, "TERM")
            : orchestrator(List.of("down", names.get(0)));
    CompletableFuture<Optional<String>> asked =
        Threads.supply("down", () -> quietly(ending, InputStream.nullInputStream()));
    if (Waiting.completes(asked, Duration.ofSeconds(20)) && asked.join().isPresent()) {
      awaitEnd();
    } else {
      engine.remove(id);
    }
  }

  String callScript() {
    return home + "/containers/call";
  }

  void awaitEnd() {
    if (!engine.awaitRemoval(id, Duration.ofSeconds(30))) {
      engine.remove(id);
    }
  }

  private Optional<String> quietly(List<String> words, InputStream input) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Call.Streams streams = new Call.Streams(input, output, OutputStream.nullOutputStream(), false);
    try {
      int status = new Call(this, UUID.randomUUID().toString(), words, streams).await();
      return status == 0 ? Optional.of(output.toString(UTF_8)) : Optional.empty();
    } catch (LabException notRunning) {
      return Optional.empty();
    }
  }

  private List<String> orchestrator(List<String> arguments) {
    return Commands.join(List.of(home + "/bin/orchestrator"), arguments);
  }
}
