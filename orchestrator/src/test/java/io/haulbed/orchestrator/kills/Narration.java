package io.haulbed.orchestrator.kills;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A running command, with its progress line by line. Closing it kills the command. */
public final class Narration implements AutoCloseable {
  /** Silence for this long is a hang. */
  private static final Duration LIMIT = Duration.ofSeconds(90);

  private final Process process;
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

  public Narration(ProcessBuilder command) throws IOException {
    process = command.redirectErrorStream(true).start();
    var unused = Threads.supply("narration", this::listen);
  }

  public ProcessHandle process() {
    return process.toHandle();
  }

  /** Skips to the next line that holds the text, and returns it. */
  public String await(String text) {
    StringBuilder skipped = new StringBuilder();
    for (Optional<String> line = next(); line.isPresent(); line = next()) {
      if (line.get().contains(text)) {
        return line.get();
      }
      skipped.append('\n').append(line.get());
    }
    throw new AssertionError("the command ended without saying '" + text + "':" + skipped);
  }

  /** Waits for the command's end. */
  public int exitStatus() {
    return process.onExit().orTimeout(LIMIT.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  private boolean listen() {
    try {
      process.inputReader(UTF_8).lines().forEach(line -> lines.add(Optional.of(line)));
      return true;
    } finally {
      lines.add(Optional.empty());
    }
  }

  private Optional<String> next() {
    try {
      Optional<String> line = lines.poll(LIMIT.toSeconds(), TimeUnit.SECONDS);
      if (line == null) {
        throw new AssertionError("the command has said nothing for " + LIMIT.toSeconds() + "s");
      }
      return line;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
