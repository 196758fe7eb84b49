package io.haulbed.orchestrator.lab.linux;

import java.util.List;

/**
 * Puts what keeps time ahead of what makes load. Without the right to do so nothing changes, and
 * the run's fidelity shows whether that mattered.
 */
public final class Scheduling {
  private static final int ORDINARY = 0;
  private static final int REAL_TIME = 1;
  private static final int NOT_INHERITED = 0x40000000;
  private static final int PRIO_PROCESS = 0;
  private static final int LEAST_NICE = -20;

  /** Where the kernel groups processes by session, it is the group's nice value that counts. */
  private static final String RENICE =
      "echo \"$0\" 2>/dev/null >/proc/self/autogroup; exec nice -n \"$0\" \"$@\"";

  private Scheduling() {}

  /**
   * Lets the calling thread run the moment that it wakes. It must do little before it sleeps again.
   */
  public static void makePrompt() {
    makePrompt(0);
  }

  static void makePrompt(long pid) {
    if (Libc.sched_setscheduler((int) pid, REAL_TIME | NOT_INHERITED, new int[] {1}) != 0) {
      // Some kernels give a container's control group no real-time share.
      Libc.sched_setscheduler((int) pid, ORDINARY | NOT_INHERITED, new int[] {0});
      Libc.setpriority(PRIO_PROCESS, (int) pid, LEAST_NICE);
    }
  }

  /** Ends {@link #makePrompt()}. */
  public static void makeOrdinary() {
    if (Libc.sched_getscheduler(0) == (ORDINARY | NOT_INHERITED)) {
      Libc.setpriority(PRIO_PROCESS, 0, 0);
    }
    Libc.sched_setscheduler(0, ORDINARY | NOT_INHERITED, new int[] {0});
  }

  /**
   * Starts a process. A prompt thread would wait for its child to be given a core, so the child
   * shares its priority until it has been launched.
   */
  public static Process start(ProcessBuilder builder) {
    if (Libc.sched_getscheduler(0) != (REAL_TIME | NOT_INHERITED)) {
      return Commands.start(builder);
    }
    builder.command(Commands.join(List.of("chrt", "--other", "0"), builder.command()));
    Libc.sched_setscheduler(0, REAL_TIME, new int[] {1});
    try {
      return Commands.start(builder);
    } finally {
      makePrompt();
    }
  }

  /** A command that runs with a nice value. It must be started in a session of its own. */
  public static List<String> withNice(int nice, List<String> command) {
    return Commands.join(List.of("sh", "-c", RENICE, Integer.toString(nice)), command);
  }
}
