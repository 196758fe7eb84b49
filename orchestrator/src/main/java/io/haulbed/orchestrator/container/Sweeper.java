package io.haulbed.orchestrator.container;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Removes a container whose creator died before starting it. The engine removes only containers
 * that have run, so until then a shell waits beside the creator and starts this class if it dies.
 */
public final class Sweeper implements AutoCloseable {
  private static final String LABEL = "io.haulbed.creation";

  /** How long the engine may still be working on the dead creator's request. */
  private static final Duration CREATION_LIMIT = Duration.ofSeconds(10);

  private final String token = UUID.randomUUID().toString();
  private final Process shell;

  public Sweeper() {
    List<String> waiting = List.of("sh", "-c", "read -r _ || exec \"$@\"", "haulbed-sweeper");
    List<String> sweeping = Commands.join(Installation.mainClass(Sweeper.class), List.of(token));
    shell =
        Commands.start(
            Commands.detached(Commands.join(waiting, sweeping))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD));
  }

  /** The label that the container must have. */
  public Map<String, String> label() {
    return Map.of(LABEL, token);
  }

  /** Says that the container has started, or has been dealt with. */
  @Override
  public void close() {
    // Through the handle, because Process would also close the pipe that the shell waits on.
    shell.toHandle().destroyForcibly();
  }

  public static void main(String[] arguments) {
    Engine engine = Engine.connect();
    String label = LABEL + "=" + arguments[0];
    Waiting.until(CREATION_LIMIT, () -> !engine.containers(label).isEmpty());
    engine.containers(label).forEach(container -> engine.remove(container.path("Id").asText()));
  }
}
