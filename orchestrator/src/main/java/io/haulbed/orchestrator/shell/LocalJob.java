package io.haulbed.orchestrator.shell;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.PseudoTerminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A process on this machine, with pipes or a pseudo-terminal. */
final class LocalJob implements LabAccess.Job {
  private static final Map<String, Integer> SIGNALS = Map.of("HUP", 1, "INT", 2, "KILL", 9);

  /** A session's leader takes the first terminal that it opens as its own. */
  private static final String ON_TERMINAL = "exec \"$@\" <>\"$0\" >&0 2>&0";

  private final Call.Streams streams;
  private final @Nullable PseudoTerminal terminal;
  private final Process process;
  private final CompletableFuture<String> killed = new CompletableFuture<>();

  LocalJob(List<String> command, Call.Streams streams) {
    this.streams = streams;
    terminal = streams.terminal() ? new PseudoTerminal() : null;
    List<String> words = new ArrayList<>(List.of("setsid", "setpriv", "--pdeathsig", "KILL", "--"));
    if (terminal != null) {
      words.addAll(List.of("sh", "-c", ON_TERMINAL, terminal.device()));
    }
    try {
      process = Commands.start(new ProcessBuilder(Commands.join(words, command)));
    } catch (LabException e) {
      Optional.ofNullable(terminal).ifPresent(PseudoTerminal::close);
      throw e;
    }
    Threads.start("input", this::feed);
  }

  @Override
  public void signal(String name) {
    String session = Long.toString(process.pid());
    ProcessHandle.allProcesses()
        .map(ProcessHandle::pid)
        .filter(
            pid -> Proc.stat(pid.toString()).stream().skip(3).limit(1).anyMatch(session::equals))
        .forEach(pid -> Libc.kill(pid.intValue(), requireNonNull(SIGNALS.get(name))));
    if (name.equals("KILL")) {
      killed.complete(name);
    }
  }

  @Override
  public void resize(int rows, int columns) {
    if (terminal != null) {
      terminal.resize(rows, columns);
    }
  }

  @Override
  public int await() {
    if (terminal == null) {
      CompletableFuture<?> output =
          CompletableFuture.allOf(
              Threads.supply("output", () -> copy(process.getInputStream(), streams.output())),
              Threads.supply("errors", () -> copy(process.getErrorStream(), streams.errors())));
      CompletableFuture.anyOf(output, killed).join();
      return process.onExit().join().exitValue();
    }
    try (terminal) {
      // A background job may keep the terminal open, so silence after the end is also the end.
      for (byte[] bytes = terminal.read();
          bytes != null && (bytes.length > 0 || process.isAlive());
          bytes = terminal.read()) {
        streams.output().write(bytes);
        streams.output().flush();
      }
      return process.onExit().join().exitValue();
    } catch (IOException readerLeft) {
      signal("HUP");
      return process.onExit().join().exitValue();
    }
  }

  private void feed() {
    byte[] buffer = new byte[8192];
    try (OutputStream input = process.getOutputStream()) {
      for (int count = streams.input().read(buffer);
          count >= 0;
          count = streams.input().read(buffer)) {
        if (terminal == null) {
          input.write(buffer, 0, count);
          input.flush();
        } else {
          terminal.write(buffer, count);
        }
      }
    } catch (IOException ended) {
      // The process has stopped reading, or there is nothing to read.
    }
  }

  /** Closes the source if the target fails, so that the writer meets a broken pipe. */
  private static boolean copy(InputStream source, OutputStream target) {
    byte[] buffer = new byte[8192];
    try (source) {
      for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
        target.write(buffer, 0, count);
        target.flush();
      }
      return true;
    } catch (IOException readerLeft) {
      return false;
    }
  }
}
