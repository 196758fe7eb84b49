package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Finds programs that were suspended, as by SIGSTOP. One that stays so is killed, which frees
 * whatever waits for its answer.
 *
 * <p>nsenter stops when its child does, and stays stopped when the child goes on. So even a pause
 * between two looks leaves a trace.
 */
final class Watchdog {
  private static final long SHORTEST_PERIOD_MS = 500;

  /** Larger labs are looked at less often, which bounds the cost. */
  private static final long PERIOD_MS_PER_PROGRAM = 10;

  private static final int SIGKILL = 9;
  private static final int SIGCONT = 18;

  private static final class Program {
    final String title;
    final Supplier<OptionalLong> pid;
    OptionalLong suspendedSince = OptionalLong.empty();

    Program(String title, Supplier<OptionalLong> pid) {
      this.title = title;
      this.pid = pid;
    }
  }

  private final Duration patience;
  private final Consumer<LabException> onFailure;
  private final Set<Program> programs = ConcurrentHashMap.newKeySet();
  private final Set<String> paused = new TreeSet<>();

  Watchdog(Duration patience, Consumer<LabException> onFailure) {
    this.patience = patience;
    this.onFailure = onFailure;
  }

  /** The process ID is empty once the program has ended. */
  void watch(String title, Supplier<OptionalLong> pid) {
    programs.add(new Program(title, pid));
  }

  void patrolUntil(Future<?> end) {
    Threads.start(
        "watchdog",
        () -> {
          while (!Waiting.completes(end, period())) {
            look(patience);
          }
        });
  }

  /** Gives up on what is suspended now, and names what was for a while. */
  synchronized List<String> lastLook() {
    look(Duration.ZERO);
    return List.copyOf(paused);
  }

  private Duration period() {
    return Duration.ofMillis(Math.max(SHORTEST_PERIOD_MS, PERIOD_MS_PER_PROGRAM * programs.size()));
  }

  private synchronized void look(Duration allowed) {
    for (Program program : programs) {
      program
          .pid
          .get()
          .ifPresentOrElse(pid -> lookAt(program, pid, allowed), () -> programs.remove(program));
    }
  }

  private void lookAt(Program program, long pid, Duration allowed) {
    List<String> stat = Proc.stat(Long.toString(pid));
    if (stat.isEmpty()) {
      return;
    }
    String parent = stat.get(1);
    // In this order, because waking nsenter would also wake a child that has only just stopped.
    boolean parentStopped = isStopped(parent);
    if (isStopped(Long.toString(pid))) {
      paused.add(program.title);
      long now = System.nanoTime();
      long since = program.suspendedSince.orElse(now);
      program.suspendedSince = OptionalLong.of(since);
      if (now - since < allowed.toNanos()) {
        return;
      }
      onFailure.accept(
          new LabException(program.title + " was suspended by a signal, and did not go on"));
      Libc.kill((int) pid, SIGKILL);
    }
    program.suspendedSince = OptionalLong.empty();
    if (parentStopped) {
      paused.add(program.title);
      // Until it is woken, it cannot report its child's exit.
      Libc.kill(Integer.parseInt(parent), SIGCONT);
    }
  }

  static boolean isStopped(String process) {
    return Proc.stat(process).indexOf("T") == 0;
  }
}
