package io.haulbed.orchestrator.shell;

import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The programs that one user has running in a lab, and the ways to end them. */
public final class Programs {
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** nsenter must outlast these to pass on the status. The node's entry restores them. */
  private static final List<String> SHIELD =
      List.of("env", "--ignore-signal=INT,QUIT,TERM,HUP", "--unset=HAULBED_CALLER_LC_ALL");

  private final LabAccess lab;
  private final Map<LabAccess.Job, CompletableFuture<Integer>> running = new ConcurrentHashMap<>();
  private volatile boolean hungUp;

  /** A user's terminal. */
  public record Screen(String type, int rows, int columns) {
    /** Puts defaults in place of what a client left out or made up. */
    public Screen {
      type = type.matches("\\w[\\w.+-]{0,63}") ? type : "dumb";
      rows = rows > 0 && rows < 2000 ? rows : 24;
      columns = columns > 0 && columns < 2000 ? columns : 80;
    }
  }

  public Programs(LabAccess lab) {
    this.lab = lab;
  }

  /** The words that run a line of shell script in a node. */
  public List<String> inNode(String node, String script) {
    return Commands.join(
        LabClient.words(lab.ask(Request.of(Request.Kind.ENTER, node))),
        List.of("sh", "-c", script));
  }

  /** Runs a command on a terminal of its own, and returns its status. */
  public int run(List<String> command, InputStream input, OutputStream output, Screen screen) {
    // The size must be right before the program's first look at it.
    List<String> sized =
        List.of(
            "TERM=" + screen.type(),
            "sh",
            "-c",
            "stty rows \"$0\" cols \"$1\" iutf8; shift; exec \"$@\"",
            Integer.toString(screen.rows()),
            Integer.toString(screen.columns()));
    return run(Commands.join(sized, command), new Call.Streams(input, output, output, true));
  }

  /** Runs a command with three streams, and returns its status. */
  public int run(
      List<String> command, InputStream input, OutputStream output, OutputStream errors) {
    return run(command, new Call.Streams(input, output, errors, false));
  }

  private int run(List<String> command, Call.Streams streams) {
    LabAccess.Job job = lab.start(Commands.join(SHIELD, command), streams);
    CompletableFuture<Integer> status = new CompletableFuture<>();
    running.put(job, status);
    try {
      if (hungUp) {
        end("HUP");
      }
      status.complete(job.await());
      return status.join();
    } finally {
      status.complete(Call.KILLED);
      running.remove(job);
    }
  }

  public void resize(Screen screen) {
    running.keySet().forEach(job -> job.resize(screen.rows(), screen.columns()));
  }

  /** Ends what runs now, as Ctrl-C does. */
  void interrupt() {
    end("INT");
  }

  /** Ends what runs now or later, since the user has gone. */
  public void hangUp() {
    hungUp = true;
    end("HUP");
  }

  /**
   * The signal is repeated, because a program that is still on its way into its node ignores it.
   */
  private void end(String signal) {
    running.forEach(
        (job, status) -> {
          job.signal(signal);
          Threads.start(
              "end",
              () -> {
                for (String next : List.of(signal, "KILL")) {
                  if (!Waiting.completes(status, GRACE.dividedBy(2))) {
                    job.signal(next);
                  }
                }
              });
        });
  }
}
