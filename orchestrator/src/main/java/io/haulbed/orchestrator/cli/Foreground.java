package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** Runs a program in the user's place: with this process's streams, locale and signals. */
final class Foreground {
  private static final int SIGQUIT = 3;
  private static final long SIG_IGN = 1;
  private static final Duration SHORT = Duration.ofMillis(100);
  private static final Duration ENTRY = Duration.ofSeconds(1);

  /** The mask of ignored signals among {@link Proc#stat}'s fields. */
  private static final int SIGIGNORE = 30;

  private Foreground() {}

  static int run(List<String> command) {
    return run(command, ProcessBuilder.Redirect.INHERIT);
  }

  /** Returns the program's exit status. */
  static int run(List<String> command, ProcessBuilder.Redirect output) {
    // nsenter must outlast the terminal's signals to pass on the status. The node's entry restores
    // them.
    ProcessBuilder builder =
        new ProcessBuilder(
                Commands.join(
                    List.of(
                        "env",
                        "--ignore-signal=INT,QUIT,TERM,HUP",
                        "setpriv",
                        "--pdeathsig",
                        "KILL",
                        "--"),
                    command))
            .inheritIO()
            .redirectOutput(output);
    Map<String, String> environment = builder.environment();
    String locale = environment.remove("HAULBED_CALLER_LC_ALL");
    environment.compute(
        "LC_ALL", (key, ours) -> locale == null || locale.isEmpty() ? null : locale);
    // The handlers come first, since the program may be at work before this thread goes on.
    CompletableFuture<Process> started = new CompletableFuture<>();
    Signals.onEnd(
        name -> {
          // The terminal sends Ctrl-C to the program itself.
          if (!name.equals("INT") || !ownsTerminal()) {
            pass(name, started.join());
          }
        });
    Process process = Commands.start(builder);
    started.complete(process);

    // The terminal's Ctrl-\ is for the program. The JVM would answer it with a thread dump.
    // A short program is over before JNA would have loaded.
    CompletableFuture<Process> exit = process.onExit();
    if (!Waiting.completes(exit, SHORT)) {
      Libc.signal(SIGQUIT, SIG_IGN);
    }
    return exit.join().exitValue();
  }

  private static void pass(String signal, Process nsenter) {
    int number = Map.of("HUP", 1, "INT", 2).getOrDefault(signal, 15);
    // On its way into the node, the program does not exist yet, or still ignores the signal.
    Waiting.until(
        ENTRY, () -> !nsenter.isAlive() || program(nsenter).anyMatch(pid -> !ignores(pid, number)));
    program(nsenter).forEach(pid -> Libc.kill((int) pid, number));
  }

  /** nsenter's child only waits for the program, to report how it ended. */
  private static LongStream program(Process nsenter) {
    return Proc.child(nsenter.pid()).stream().flatMap(reaper -> Proc.child(reaper).stream());
  }

  private static boolean ignores(long pid, int signal) {
    List<String> stat = Proc.stat(Long.toString(pid));
    return !stat.isEmpty() && (Long.parseLong(stat.get(SIGIGNORE)) & (1L << (signal - 1))) != 0;
  }

  private static boolean ownsTerminal() {
    List<String> stat = Proc.stat("self");
    return stat.get(2).equals(stat.get(5));
  }
}
