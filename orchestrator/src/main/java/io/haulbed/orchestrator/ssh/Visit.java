package io.haulbed.orchestrator.ssh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.results.StoredCopies;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.shell.LabAccess;
import io.haulbed.orchestrator.shell.Programs;
import io.haulbed.orchestrator.shell.Seat;
import io.haulbed.orchestrator.shell.Shell;
import java.io.IOError;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.sshd.server.Environment;
import org.apache.sshd.server.ExitCallback;
import org.apache.sshd.server.Signal;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.session.ServerSession;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.ExternalTerminal;
import org.jspecify.annotations.Nullable;

/** One SSH session channel: a shell or a command, in a node or for the whole lab. */
final class Visit implements org.apache.sshd.server.command.Command {
  private static final String LAB = "lab";

  /** Before a node's name, it reaches even a node named {@code lab}. */
  private static final String NODE = "node+";

  private static final String LOGIN_SHELL = "command -v bash >/dev/null && exec bash; exec sh";
  private static final int BAD_INPUT = 2;
  private static final int LAB_FAILED = 3;

  private final LabAccess lab;
  private final @Nullable String command;
  private final Consumer<String> log;
  private final CompletableFuture<String> gone = new CompletableFuture<>();
  private InputStream input = InputStream.nullInputStream();
  private OutputStream output = OutputStream.nullOutputStream();
  private OutputStream errors = OutputStream.nullOutputStream();
  private @Nullable ExitCallback exit;

  /** With no command, it is a shell. */
  Visit(LabAccess lab, @Nullable String command, Consumer<String> log) {
    this.lab = lab;
    this.command = command;
    this.log = log;
  }

  @Override
  public void setInputStream(InputStream stream) {
    input = stream;
  }

  @Override
  public void setOutputStream(OutputStream stream) {
    output = stream;
  }

  @Override
  public void setErrorStream(OutputStream stream) {
    errors = stream;
  }

  @Override
  public void setExitCallback(ExitCallback callback) {
    exit = callback;
  }

  @Override
  public void start(ChannelSession channel, Environment environment) {
    Threads.start(
        "visit",
        () -> {
          int status = LAB_FAILED;
          try {
            status = serve(channel.getSession(), environment);
          } finally {
            requireNonNull(exit).onExit(status);
          }
        });
  }

  @Override
  public void destroy(ChannelSession channel) {
    gone.complete("gone");
  }

  private int serve(ServerSession session, Environment environment) {
    String user = session.getUsername();
    try {
      return user.equals(LAB)
          ? labShell(Logins.keyOf(session), environment)
          : inNode(user.startsWith(NODE) ? user.substring(NODE.length()) : user, environment);
    } catch (InvalidInputException e) {
      log.accept("refused " + Logins.describe(session) + ": " + e.getMessage());
      complain(
          e.getMessage() + " (the user name is a node, or `lab` for the lab shell)", environment);
      return BAD_INPUT;
    } catch (LabException | IOException | UncheckedIOException | IOError e) {
      complain(String.valueOf(e.getMessage()), environment);
      return LAB_FAILED;
    }
  }

  private int inNode(String node, Environment environment) {
    Programs programs = new Programs(lab);
    List<String> words = programs.inNode(node, requireNonNullElse(command, LOGIN_SHELL));
    var unused = gone.thenRun(programs::hangUp);
    if (!hasTerminal(environment)) {
      return programs.run(words, input, output, errors);
    }
    environment.addSignalListener(
        (channel, signal) -> programs.resize(screen(environment)), Signal.WINCH);
    return programs.run(words, input, output, screen(environment));
  }

  private int labShell(AuthorizedKeys.Key key, Environment environment) throws IOException {
    // A container's users must not gain this machine's files. Other labs' users have them anyway.
    boolean mayWrite = !lab.isContained();
    if (!hasTerminal(environment)) {
      Shell shell = open(new Seat(key.owner(), mayWrite, output, errors, null));
      return command == null ? shell.script(input) : shell.execute(command);
    }
    try (Terminal terminal = terminal(environment)) {
      Shell shell = open(Seat.at(terminal, key.owner(), mayWrite));
      String history = "history-" + StoredCopies.sha256(key.key().getEncoded()).substring(0, 16);
      return command == null ? shell.interact(Seat.stateFile(history)) : shell.execute(command);
    }
  }

  private Shell open(Seat seat) {
    Shell shell = new Shell(lab, seat);
    var unused = gone.thenRun(shell::hangUp);
    return shell;
  }

  private Terminal terminal(Environment environment) throws IOException {
    Terminal terminal =
        new ExternalTerminal("ssh", screen(environment).type(), input, output, UTF_8);
    Runnable resize =
        () -> {
          Programs.Screen screen = screen(environment);
          terminal.setSize(new Size(screen.columns(), screen.rows()));
          terminal.raise(Terminal.Signal.WINCH);
        };
    resize.run();
    // Redrawing writes to the channel, which the library's own thread must not wait for.
    environment.addSignalListener(
        (channel, signal) -> Threads.start("resize", resize), Signal.WINCH);
    return terminal;
  }

  private static boolean hasTerminal(Environment environment) {
    return environment.getEnv().containsKey(Environment.ENV_COLUMNS);
  }

  private static Programs.Screen screen(Environment environment) {
    Map<String, String> variables = environment.getEnv();
    return new Programs.Screen(
        variables.getOrDefault(Environment.ENV_TERM, ""),
        number(variables.getOrDefault(Environment.ENV_LINES, "")),
        number(variables.getOrDefault(Environment.ENV_COLUMNS, "")));
  }

  private static int number(String text) {
    return text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
  }

  private void complain(String message, Environment environment) {
    try {
      errors.write(
          ("error: " + message + (hasTerminal(environment) ? "\r\n" : "\n")).getBytes(UTF_8));
      errors.flush();
    } catch (IOException userLeft) {
      // Nobody is there to tell.
    }
  }
}
