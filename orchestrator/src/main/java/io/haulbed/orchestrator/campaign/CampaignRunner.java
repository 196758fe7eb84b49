package io.haulbed.orchestrator.campaign;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.MachineFacts;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.results.Machine;
import io.haulbed.orchestrator.results.Params;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.run.Progress;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.study.Computation;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Makes a campaign's pending runs, one after another. A failed run does not stop the rest. */
public final class CampaignRunner {
  private final Ledger ledger;
  private final Backend backend;
  private final Progress progress;
  private final CompletableFuture<?> interruption;
  private final TimeLeft timeLeft = new TimeLeft();
  private final Machine machine;

  public CampaignRunner(
      Ledger ledger, Backend backend, Progress progress, CompletableFuture<?> interruption) {
    this.backend = backend;
    this.ledger = ledger;
    this.progress = progress;
    this.interruption = interruption;
    this.machine =
        ledger.experiment().largestLabs().isEmpty()
            ? MachineFacts.forStudies()
            : MachineFacts.forLabs();
  }

  /**
   * Runs until all is done or it is interrupted, and then writes the results.
   *
   * @throws UncheckedIOException if a result cannot be stored
   */
  public Results run() {
    try {
      runPending();
    } catch (UncheckedIOException e) {
      try {
        ledger.finish();
      } catch (UncheckedIOException also) {
        e.addSuppressed(also);
      }
      throw new UncheckedIOException(
          e.getMessage() + "\nThe finished runs are kept; make room and continue with --resume.",
          requireNonNull(e.getCause()));
    }
    return ledger.finish();
  }

  private void runPending() {
    List<Schedule.Entry> pending = ledger.pending();
    boolean many = ledger.experiment().plannedRuns() > 1;
    if (many) {
      progress.say(
          ledger.experiment().name()
              + ": making "
              + pending.size()
              + " of "
              + ledger.experiment().plannedRuns()
              + " runs, into "
              + ledger.path());
    }
    for (int i = 0; i < pending.size() && !interruption.isDone(); i++) {
      Schedule.Entry entry = pending.get(i);
      if (many && !entry.variant().offline()) {
        progress.say(
            title(entry)
                + ": starting, with about "
                + TimeLeft.show(timeLeft.of(pending.subList(i, pending.size())))
                + " left");
      }
      long start = System.nanoTime();
      RunResult run = attempt(entry);
      List<Schedule.Entry> rest = pending.subList(i + 1, pending.size());
      ledger.record(run, rest.isEmpty());
      if (run.status() == RunResult.Status.OK) {
        timeLeft.note(entry, Duration.ofNanos(System.nanoTime() - start));
      }
      if (many) {
        boolean showTime = entry.variant().offline() && !rest.isEmpty();
        progress.say(
            title(entry)
                + ": "
                + outcome(run)
                + (showTime ? "; about " + TimeLeft.show(timeLeft.of(rest)) + " left" : ""));
      }
    }
  }

  private RunResult attempt(Schedule.Entry entry) {
    ResultsFolder results = ledger.folder();
    String folder = results.createRunFolder(entry.number());
    LablessRun labless = new LablessRun(entry, machine, folder);
    try {
      Trial trial = entry.variant().trial(entry.repetition());
      ObjectNode plan = PlanJson.of(trial.plan(), trial.scenario());
      Computation study = trial.study();
      if (study == null && !backend.modelsRadios()) {
        PlanJson.leaveRadiosToDriver(plan);
      }
      results.savePlan(folder, plan);
      return study == null
          ? new SingleRun(
                  trial, backend, entry.slot(), machine, results, folder, progress, interruption)
              .execute()
          : labless.compute(study, trial.plan(), interruption);
    } catch (InvalidInputException | LabException | UncheckedIOException e) {
      return labless.failed(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      Throwable fault = e instanceof CompletionException ? requireNonNullElse(e.getCause(), e) : e;
      StringWriter trace = new StringWriter();
      fault.printStackTrace(new PrintWriter(trace));
      results.save(folder + "/fault.txt", trace.toString());
      return labless.failed(
          "a fault in Haulbed itself: " + fault + "; see " + folder + "/fault.txt");
    }
  }

  private String title(Schedule.Entry entry) {
    return "run "
        + entry.number()
        + "/"
        + ledger.experiment().plannedRuns()
        + " ("
        + Params.show(entry.variant().params(), entry.repetition())
        + ")";
  }

  private static String outcome(RunResult run) {
    return switch (run.status()) {
      case FAILED -> "FAILED: " + run.error();
      case INTERRUPTED -> "interrupted";
      case OK ->
          (run.passed() ? "passed" : "an expectation failed")
              + (run.fidelity().trusted()
                  ? ", trusted"
                  : ", NOT TRUSTED: " + String.join("; ", run.fidelity().reasons()));
    };
  }
}
