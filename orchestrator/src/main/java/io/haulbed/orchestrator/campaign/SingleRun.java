package io.haulbed.orchestrator.campaign;

import io.haulbed.orchestrator.container.NodeImages;
import io.haulbed.orchestrator.fidelity.Judge;
import io.haulbed.orchestrator.fidelity.Observations;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Mechanisms;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.LabRequest;
import io.haulbed.orchestrator.lab.namespace.NamespaceLab;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.results.Fidelity;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.FlowSample;
import io.haulbed.orchestrator.results.Machine;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.results.Verdict;
import io.haulbed.orchestrator.run.Expectations;
import io.haulbed.orchestrator.run.Measures;
import io.haulbed.orchestrator.run.Player;
import io.haulbed.orchestrator.run.Progress;
import io.haulbed.orchestrator.run.Totals;
import io.haulbed.orchestrator.session.ControlServer;
import io.haulbed.orchestrator.traffic.Measurement;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One plan, from a fresh lab to its result. Whatever goes wrong, there is a result and no lab. */
public final class SingleRun {
  private final Plan plan;
  private final Origin origin;
  private final Backend backend;
  private final RunSlot slot;
  private final Machine machine;
  private final ResultsFolder results;
  private final String folder;
  private final Progress progress;
  private final CompletableFuture<?> interruption;
  private @Nullable Mechanisms mechanisms;

  public SingleRun(
      Trial trial,
      Backend backend,
      RunSlot slot,
      Machine machine,
      ResultsFolder results,
      String folder,
      Progress progress,
      CompletableFuture<?> interruption) {
    this.plan = trial.plan();
    this.origin = trial.origin();
    this.backend = backend;
    this.slot = slot;
    this.machine = machine;
    this.results = results;
    this.folder = folder;
    this.progress = progress;
    this.interruption = interruption;
  }

  /** The name of the lab in which this command runs a scenario. */
  public static String labName(String scenario) {
    return ResultsFolder.fileName(scenario) + "-" + Outside.pid();
  }

  public RunResult execute() {
    String started = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    Player.Recording recording = play();
    boolean cutShort = interruption.isDone() && !recording.played().equals(plan.duration());
    LabException failure = cutShort && recording.played().isZero() ? null : recording.failure();
    Map<String, FlowResult> flows = new LinkedHashMap<>();
    Map<String, List<FlowSample>> samples = new LinkedHashMap<>();
    for (PlannedFlow flow : plan.flows()) {
      Measurement measured =
          recording
              .flows()
              .getOrDefault(
                  flow.name(), Measurement.none(flow, "the run ended before this flow's start"));
      // Figures from a broken lab would look like the network's doing.
      flows.put(
          flow.name(),
          (failure == null ? measured : Measurement.none(flow, "the run failed")).result());
      samples.put(flow.name(), measured.samples());
    }
    Observations seen = recording.seen();
    Series series =
        new Series(
            samples, seen.links(), seen.paths(), seen.cpu(), seen.radios(), recording.telemetry());
    results.save(folder, series);
    Map<String, Figure> figures = new LinkedHashMap<>();
    if (failure == null) {
      figures.putAll(
          Totals.of(
              plan.control().tallies(), flows.values(), recording.timeline(), recording.played()));
      figures.putAll(Measures.of(plan, series, recording.flows().values()));
    }
    RunResult.Status status =
        failure != null
            ? RunResult.Status.FAILED
            : cutShort ? RunResult.Status.INTERRUPTED : RunResult.Status.OK;
    List<Verdict> verdicts = Expectations.judge(plan.expectations(), flows);
    Fidelity fidelity =
        status == RunResult.Status.OK
            ? withPauses(Judge.of(plan, seen, flows, recording.timeline()), recording.paused())
            : Fidelity.of(
                List.of(failure == null ? "the run was interrupted" : "the run failed"), Map.of());
    return new RunResult(
        slot.number(),
        slot.params(),
        slot.repetition(),
        plan.seed(),
        status,
        failure == null ? null : failure.getMessage(),
        status == RunResult.Status.OK && verdicts.stream().allMatch(Verdict::passed),
        folder,
        started,
        machine,
        backend.name(),
        mechanisms == null ? null : mechanisms.datapath(),
        mechanisms == null ? null : mechanisms.impairment(),
        recording.played().toMillis(),
        flows,
        figures,
        verdicts,
        recording.timeline(),
        fidelity);
  }

  private static Fidelity withPauses(Fidelity judged, List<String> paused) {
    return Fidelity.of(
        Stream.concat(
                paused.stream().map(title -> title + " was suspended for a while"),
                judged.reasons().stream())
            .toList(),
        judged.checks());
  }

  private Player.Recording play() {
    Path path = results.path().resolve(folder).toAbsolutePath();
    String name = labName(plan.name());
    try (Lab lab =
        NamespaceLab.build(
            new LabRequest(
                name,
                "run",
                plan,
                backend,
                NodeImages.of(plan, progress::say),
                path.resolve("logs"),
                progress::say,
                interruption::isDone))) {
      mechanisms = lab.mechanisms();
      Player player = new Player(lab, path, progress);
      ControlServer server = new ControlServer(lab, origin, player::note);
      try (server) {
        return player.play(interruption, server::notePlanned);
      }
    } catch (LabException e) {
      return new Player.Recording(
          Duration.ZERO, Map.of(), List.of(), Observations.NONE, Map.of(), List.of(), e);
    }
  }
}
