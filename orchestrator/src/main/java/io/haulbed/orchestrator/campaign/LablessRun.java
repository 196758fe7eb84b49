package io.haulbed.orchestrator.campaign;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.results.Fidelity;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.Machine;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.study.Computation;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A run that has no lab: a study, or one that failed before its lab could give a result. */
final class LablessRun {
  private final Schedule.Entry entry;
  private final Machine machine;
  private final String folder;
  private final String started = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();

  LablessRun(Schedule.Entry entry, Machine machine, String folder) {
    this.entry = entry;
    this.machine = machine;
    this.folder = folder;
  }

  /** Computes on another thread, so that a study need not watch for Ctrl-C itself. */
  RunResult compute(Computation study, Plan plan, CompletableFuture<?> interruption) {
    CompletableFuture<Map<String, Figure>> figures =
        CompletableFuture.supplyAsync(() -> study.figures(plan));
    CompletableFuture.anyOf(figures, interruption).join();
    return figures.isDone()
        ? result(RunResult.Status.OK, null, figures.join(), List.of())
        : result(RunResult.Status.INTERRUPTED, null, Map.of(), List.of("the run was interrupted"));
  }

  RunResult failed(String error) {
    return result(RunResult.Status.FAILED, error, Map.of(), List.of("the run failed"));
  }

  private RunResult result(
      RunResult.Status status,
      @Nullable String error,
      Map<String, Figure> figures,
      List<String> doubts) {
    return new RunResult(
        entry.number(),
        entry.variant().params(),
        entry.repetition(),
        entry.seed(),
        status,
        error,
        status == RunResult.Status.OK,
        folder,
        started,
        machine,
        null,
        null,
        null,
        null,
        Map.of(),
        figures,
        List.of(),
        List.of(),
        Fidelity.of(doubts, Map.of()));
  }
}
