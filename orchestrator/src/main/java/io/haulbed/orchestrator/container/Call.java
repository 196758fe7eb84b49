package io.haulbed.orchestrator.container;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.results.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A command that runs in a container. A second process there, the guard of {@code containers/call},
 * passes it signals and kills it if this process dies.
 */
public final class Call {
  /** The status of a command that was killed, or whose container was. */
  public static final int KILLED = 137;

  private static final int BROKEN_PIPE = 141;

  private final ContainerLab lab;
  private final Streams streams;
  private final Connection guard;
  private final String exec;
  private final Connection connection;

  /**
   * Where a command's streams lead.
   *
   * @param terminal whether it gets a terminal, all of whose output goes to {@code output}
   */
  public record Streams(
      InputStream input, OutputStream output, OutputStream errors, boolean terminal) {}

  Call(ContainerLab lab, String id, List<String> command, Streams streams) {
    this.lab = lab;
    this.streams = streams;
    guard = start(create(List.of(lab.callScript(), "guard", id), false), false);
    try {
      String folder = Path.of("").toAbsolutePath().toString();
      exec =
          create(
              Commands.join(List.of(lab.callScript(), "run", id, folder), command),
              streams.terminal());
      connection = start(exec, streams.terminal());
    } catch (LabException e) {
      guard.close();
      throw e;
    }
    Threads.start("input", () -> connection.feed(streams.input()));
    Threads.start("guard", this::saveLastOutput);
  }

  /** The engine drops the output that is still unread 2 s after a command's end. */
  private void saveLastOutput() {
    try {
      if (guard.relayFrame(OutputStream.nullOutputStream(), OutputStream.nullOutputStream())) {
        connection.readAhead();
      }
    } catch (IOException closed) {
      // All has been read, or nobody wants it.
    }
  }

  /** Sends a signal by its name, such as {@code INT}, if the command still runs. */
  public void signal(String name) {
    try {
      guard.write(name + "\n");
    } catch (IOException ended) {
      // Nobody is left to signal.
    }
  }

  /** Sends a signal to every process of the command's session. */
  public void signalSession(String name) {
    signal("-" + name);
  }

  /** Sets the size of the command's terminal. */
  public void resize(int rows, int columns) {
    lab.engine().ask("POST", "/exec/" + exec + "/resize?h=" + rows + "&w=" + columns, "");
  }

  /** Passes on the command's output until it ends, and returns its exit status. */
  public int await() {
    try (guard;
        connection) {
      return relay() ? status() : BROKEN_PIPE;
    }
  }

  /** Says whether all the output was taken. */
  private boolean relay() {
    try {
      boolean more = !streams.terminal();
      while (more) {
        more = connection.relayFrame(streams.output(), streams.errors());
      }
      InputStream screen = connection.body();
      byte[] buffer = new byte[8192];
      for (int count = screen.read(buffer); count >= 0; count = screen.read(buffer)) {
        streams.output().write(buffer, 0, count);
        // An SSH channel would hold a prompt back.
        streams.output().flush();
      }
      return true;
    } catch (SocketException reset) {
      // So ends the connection of a command that did not read all its input.
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private int status() {
    while (true) {
      Engine.Answer answer = lab.engine().ask("GET", "/exec/" + exec + "/json", "");
      if (answer.status() == Engine.NOT_FOUND) {
        return KILLED;
      }
      JsonNode code = answer.orThrow().path("ExitCode");
      if (code.isInt() && !answer.body().path("Running").asBoolean()) {
        signal("done");
        return code.asInt();
      }
      LockSupport.parkNanos(10_000_000);
    }
  }

  private String create(List<String> command, boolean terminal) {
    ObjectNode request = Json.MAPPER.createObjectNode().put("Tty", terminal);
    Stream.of("AttachStdin", "AttachStdout", "AttachStderr").forEach(key -> request.put(key, true));
    command.forEach(request.putArray("Cmd")::add);
    request.putArray("Env").add("TERM=" + System.getenv().getOrDefault("TERM", "dumb"));
    Engine.Answer answer =
        lab.engine().ask("POST", "/containers/" + lab.id() + "/exec", request.toString());
    return answer.orThrow().path("Id").asText();
  }

  private Connection start(String created, boolean terminal) {
    return lab.engine().attach("/exec/" + created + "/start", "{\"Tty\": " + terminal + "}");
  }
}
