package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.BatchTool;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * Starts a lab's daemons, and fails the lab at once when one of them exits unasked. In a run it
 * also minds suspended programs.
 */
final class Supervisor {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** PF_EXITING, among the flags in a process's stat file. */
  private static final long EXITING = 4;

  private final Holder holder;
  private final Path logs;
  private final CompletableFuture<LabException> failure = new CompletableFuture<>();

  /** Each daemon, with what judges its exit status. */
  private final Map<LabProcess, IntConsumer> watched = new ConcurrentHashMap<>();

  private final Watchdog watchdog = new Watchdog(PATIENCE, this::fail);
  private final BooleanSupplier cancelled;
  private volatile boolean closing;

  Supervisor(Holder holder, Path logs, BooleanSupplier cancelled) {
    this.holder = holder;
    this.logs = logs;
    this.cancelled = cancelled;
    var unused = holder.exit().thenRun(() -> fail(removed()));
    // In a lab that is up, a user may suspend a daemon for as long as they like.
    if (holder.isForRun()) {
      watchdog.patrolUntil(holder.exit());
    }
  }

  /**
   * How to start a daemon.
   *
   * @param title what messages call it
   * @param log the name of the file that takes its standard error
   * @param output the name of the file that takes its standard output
   */
  record Daemon(
      String title,
      NetworkNamespace network,
      Path folder,
      List<String> command,
      Map<String, String> environment,
      String log,
      String output) {}

  LabProcess start(Daemon daemon) {
    Path log = logs.resolve(daemon.log());
    LabProcess process =
        new EnteredProcess(
            holder.enter(daemon.network(), daemon.folder()),
            daemon.command(),
            daemon.environment(),
            logs.resolve(daemon.output()),
            log);
    watch(process, daemon.title(), log, status -> true);
    return process;
  }

  /** Fails the lab if the process exits unasked, with a status that is a fault. */
  void watch(LabProcess process, String title, Path log, IntPredicate isFault) {
    IntConsumer judge =
        status -> {
          if (watched.containsKey(process) && isFault.test(status)) {
            fail(
                new LabException(
                    title
                        + " exited with status "
                        + status
                        + ". The end of "
                        + log.getFileName()
                        + ":\n"
                        + Logs.tail(log)));
          }
          // Only now, so that a check-up at this moment cannot miss the exit.
          watched.remove(process);
        };
    watched.put(process, judge);
    watchdog.watch(title, process::pid);
    var unused = process.exit().thenAccept(judge::accept);
  }

  /** Fails the lab if one of its helpers exits unasked. */
  void watch(BatchTool helper) {
    watchdog.watch(helper.title(), helper::pid);
    var unused = helper.death().thenAccept(this::fail);
  }

  /** For a program whose exit somebody else judges. */
  void watchForSuspension(LabProcess process, String title) {
    watchdog.watch(title, process::pid);
  }

  /** See {@link io.haulbed.orchestrator.lab.Lab#checkUp}. */
  List<String> checkUp() {
    List<String> paused = watchdog.lastLook();
    watched.forEach(
        (process, judge) -> {
          // A daemon stops working well before the kernel has closed its sockets and told of its
          // exit.
          if (isExiting(process) && process.endsWithin(PATIENCE)) {
            judge.accept(process.exit().join());
          }
        });
    if (isLabGone()) {
      fail(removed());
    }
    return paused;
  }

  private static boolean isExiting(LabProcess process) {
    OptionalLong pid = process.pid();
    List<String> stat = pid.isEmpty() ? List.of() : Proc.stat(Long.toString(pid.getAsLong()));
    return stat.isEmpty() || (Long.parseLong(stat.get(6)) & EXITING) != 0;
  }

  /** Kills a daemon as a crash would, without failing the lab. */
  void stop(LabProcess process) {
    watched.remove(process);
    process.signal(LabProcess.Signal.KILL);
  }

  /**
   * Waits until nothing is missing, or the lab fails.
   *
   * @param missing names what is not there yet
   */
  void await(Duration limit, Supplier<List<String>> missing) {
    if (!holdsWithin(limit, () -> missing.get().isEmpty())) {
      throw notReady(limit, missing.get());
    }
  }

  static LabException notReady(Duration limit, List<String> names) {
    String more = names.size() > 10 ? "; and " + (names.size() - 10) + " more" : "";
    return new LabException(
        "the lab was not ready after "
            + limit.toSeconds()
            + "s. Still waiting for: "
            + String.join("; ", names.subList(0, Math.min(10, names.size())))
            + more);
  }

  void await(Duration limit, String what, BooleanSupplier condition) {
    await(limit, () -> condition.getAsBoolean() ? List.of() : List.of(what));
  }

  boolean holdsWithin(Duration limit, BooleanSupplier condition) {
    return Waiting.until(
        limit,
        () -> {
          check();
          return condition.getAsBoolean();
        });
  }

  /** Throws if the lab has failed or is no longer wanted. */
  void check() {
    if (failure.isDone()) {
      throw failure.join();
    }
    if (closing || cancelled.getAsBoolean()) {
      throw new LabException("interrupted while the lab was being built");
    }
  }

  void fail(LabException cause) {
    if (!closing) {
      // When the holder dies it takes everything along, and none of that is the cause.
      failure.complete(isLabGone() ? removed() : cause);
    }
  }

  CompletableFuture<LabException> failure() {
    return failure;
  }

  Path logs() {
    return logs;
  }

  /** From here on, exits are expected. */
  void expectExits() {
    closing = true;
  }

  private static LabException removed() {
    return new LabException("the lab was removed from outside: its holder process ended");
  }

  private boolean isLabGone() {
    return !Files.exists(holder.outside(Holder.FOLDER));
  }
}
