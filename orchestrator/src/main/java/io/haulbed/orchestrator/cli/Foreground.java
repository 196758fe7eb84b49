package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.util.List;
import java.util.Map;

/** Runs a program in the user's place: with this process's streams, locale and signals. */
final class Foreground {
  private static final int SIGQUIT = 3;
  private static final long SIG_IGN = 1;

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
    Process process = Commands.start(builder);
    Signals.onEnd(
        name -> {
          // The terminal sends Ctrl-C to the program itself.
          if (!name.equals("INT") || !ownsTerminal()) {
            pass(name, process);
          }
        });

    // The terminal's Ctrl-\ is for the program. The JVM would answer it with a thread dump.
    Libc.signal(SIGQUIT, SIG_IGN);
    return process.onExit().join().exitValue();
  }

  private static void pass(String signal, Process nsenter) {
    int number = Map.of("HUP", 1, "INT", 2).getOrDefault(signal, 15);
    // nsenter's child only waits for the program, to report how it ended.
    Proc.child(nsenter.pid()).stream()
        .flatMap(reaper -> Proc.child(reaper).stream())
        .forEach(pid -> Libc.kill((int) pid, number));
  }

  private static boolean ownsTerminal() {
    List<String> stat = Proc.stat("self");
    return stat.get(2).equals(stat.get(5));
  }
}
