package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Starts a lab's daemons, and fails the lab at once when one of them exits unasked. */
final class Supervisor {
  private final Holder holder;
  private final Path logs;
  private final CompletableFuture<LabException> failure = new CompletableFuture<>();
  private final Set<LabProcess> watched = ConcurrentHashMap.newKeySet();
  private final BooleanSupplier cancelled;
  private volatile boolean closing;

  Supervisor(Holder holder, Path logs, BooleanSupplier cancelled) {
    this.holder = holder;
    this.logs = logs;
    this.cancelled = cancelled;
    var unused =
        holder.exit().thenRun(() -> fail(new LabException("the lab was removed from outside")));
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
    watched.add(process);
    var unused =
        process
            .exit()
            .thenAccept(
                status -> {
                  // When the holder dies it takes every daemon along, and none of them is the
                  // cause.
                  if (watched.remove(process) && isFault.test(status) && !isLabGone()) {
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
                });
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
      failure.complete(cause);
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

  private boolean isLabGone() {
    return !Files.exists(holder.outside(Holder.FOLDER));
  }
}
