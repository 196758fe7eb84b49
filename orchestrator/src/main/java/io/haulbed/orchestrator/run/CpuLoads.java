package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.scenario.Quantities;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The workers of {@code cpu-load} events, at most one in a node. */
public final class CpuLoads {
  private final Lab lab;
  private final Consumer<LabException> onFailure;
  private final Map<String, LabProcess> workers = new ConcurrentHashMap<>();

  public CpuLoads(Lab lab, Consumer<LabException> onFailure) {
    this.lab = lab;
    this.onFailure = onFailure;
  }

  public Happening set(Action.LoadCpu action) {
    stop(action.node());
    if (action.load().value() > 0) {
      start(action);
    }
    String load = Quantities.format(action.load());
    return new Happening(
        System.nanoTime(),
        "cpu-load",
        new TreeMap<>(Map.of("node", action.node(), "load", load)),
        "cpu-load " + load + " in " + action.node());
  }

  void finish() {
    List.copyOf(workers.keySet()).forEach(this::stop);
  }

  private void start(Action.LoadCpu action) {
    // All nodes share the machine's cores, and one node's work must not slow the others.
    List<String> command = Scheduling.withNice(19, program(action.load().value()));
    Path log = lab.logFolder().resolve(action.node() + ".cpu-load.log");
    LabProcess worker = lab.start(action.node(), command, log, log);
    workers.put(action.node(), worker);
    lab.watch(worker, "the cpu-load in " + action.node());
    var unused =
        worker
            .exit()
            .thenRun(
                () -> {
                  if (workers.remove(action.node(), worker)) {
                    onFailure.accept(
                        new LabException(
                            "the cpu-load in "
                                + action.node()
                                + " ended early:\n"
                                + Logs.tail(log)));
                  }
                });
  }

  /** A full load needs no JVM, which takes seconds to start at that priority on a busy machine. */
  private static List<String> program(double load) {
    return load >= 1
        ? List.of("sha256sum", "/dev/zero")
        : Commands.join(Installation.mainClass(CpuWorker.class), List.of(Double.toString(load)));
  }

  private void stop(String node) {
    Optional.ofNullable(workers.remove(node))
        .ifPresent(worker -> worker.signal(LabProcess.Signal.KILL));
  }
}
