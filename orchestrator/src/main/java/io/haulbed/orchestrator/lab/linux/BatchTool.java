package io.haulbed.orchestrator.lab.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Waiting;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/**
 * An {@code ip} or {@code tc} that stays running, so that an event does not wait for a process to
 * start.
 */
public final class BatchTool implements AutoCloseable {
  /** Few enough commands that their error messages fit in a pipe while they are being written. */
  private static final int CHUNK = 200;

  private final ObjectMapper json = new ObjectMapper();
  private final String tool;
  private final String harmlessQuery;
  private final Process process;
  private final Writer commands;
  private final BufferedReader replies;
  private final CompletableFuture<LabException> death = new CompletableFuture<>();
  private volatile boolean closed;

  public static BatchTool ip(NetworkNamespace namespace) {
    return new BatchTool(namespace, "ip", "link show dev lo");
  }

  public static BatchTool tc(NetworkNamespace namespace) {
    return new BatchTool(namespace, "tc", "qdisc show dev lo");
  }

  private BatchTool(NetworkNamespace namespace, String tool, String harmlessQuery) {
    this.tool = tool;
    this.harmlessQuery = harmlessQuery;
    List<String> command = namespace.command(tool, "-json", "-statistics", "-force", "-batch", "-");
    process = Commands.start(Commands.detached(command).redirectErrorStream(true));
    commands = process.outputWriter(UTF_8);
    replies = process.inputReader(UTF_8);
    var unused = process.onExit().thenRun(this::noteExit);
  }

  public String title() {
    return "the lab's " + tool + " helper";
  }

  /** Empty once it has ended. */
  public OptionalLong pid() {
    return process.isAlive() ? OptionalLong.of(process.pid()) : OptionalLong.empty();
  }

  /** Completes if it exits unasked. */
  public CompletableFuture<LabException> death() {
    return death;
  }

  /** For a tool that events wait for. */
  public BatchTool prompt() {
    Scheduling.makePrompt(process.pid());
    return this;
  }

  /** Returns once the kernel has carried out all the commands. */
  public synchronized void change(List<String> lines) {
    for (int from = 0; from < lines.size(); from += CHUNK) {
      // Changes print nothing, so the answer to a query marks their end.
      exchange(
          String.join("\n", lines.subList(from, Math.min(lines.size(), from + CHUNK)))
              + "\n"
              + harmlessQuery);
    }
  }

  /** Runs a {@code show} command. */
  public synchronized JsonNode query(String line) {
    try {
      return json.readTree(exchange(line));
    } catch (JsonProcessingException e) {
      throw new LabException("cannot understand the answer to `" + tool + " " + line + "`", e);
    }
  }

  private String exchange(String text) {
    List<String> complaints = new ArrayList<>();
    try {
      commands.write(text + "\n");
      commands.flush();
      String line = replies.readLine();
      while (line != null && !line.startsWith("[")) {
        complaints.add(line);
        if (line.startsWith("Command failed")) {
          break;
        }
        line = replies.readLine();
      }
      if (line != null && line.startsWith("[")) {
        return line;
      }
      if (line == null) {
        throwIfDead();
      }
    } catch (IOException e) {
      throwIfDead();
      complaints.add(String.valueOf(e.getMessage()));
    }
    // Later answers would no longer match their questions.
    close();
    throw new LabException(
        tool
            + " refused `"
            + text.lines().findFirst().orElse("")
            + "`: "
            + String.join("; ", complaints));
  }

  private void throwIfDead() {
    if (!closed && Waiting.completes(process.onExit(), Duration.ofSeconds(1))) {
      noteExit();
    }
    if (death.isDone()) {
      throw death.join();
    }
  }

  private void noteExit() {
    if (!closed) {
      death.complete(new LabException(title() + " exited with status " + process.exitValue()));
    }
  }

  @Override
  public void close() {
    closed = true;
    process.destroyForcibly().onExit().join();
  }
}
