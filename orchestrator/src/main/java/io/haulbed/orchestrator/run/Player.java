package io.haulbed.orchestrator.run;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.fidelity.Monitor;
import io.haulbed.orchestrator.fidelity.Observations;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.results.TelemetrySample;
import io.haulbed.orchestrator.results.TimelineEntry;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.traffic.Clock;
import io.haulbed.orchestrator.traffic.Flow;
import io.haulbed.orchestrator.traffic.Measurement;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays one plan's flows and events in its lab. */
public final class Player {
  private static final Duration TICK = Duration.ofMillis(200);

  /**
   * What a run produced.
   *
   * @param paused the programs that were suspended for a while
   * @param failure why its figures cannot be used, if they cannot
   */
  public record Recording(
      Duration played,
      Map<String, Measurement> flows,
      List<TimelineEntry> timeline,
      Observations seen,
      Map<String, List<TelemetrySample>> telemetry,
      List<String> paused,
      @Nullable LabException failure) {}

  private final Lab lab;
  private final Plan plan;
  private final Path folder;
  private final Progress progress;
  private final CompletableFuture<LabException> failure = new CompletableFuture<>();
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();
  private volatile @Nullable Timeline liveTimeline;
  private volatile Duration unplannedLatency = Duration.ZERO;

  public Player(Lab lab, Path folder, Progress progress) {
    this.lab = lab;
    this.plan = lab.plan();
    this.folder = folder;
    this.progress = progress;
  }

  /** Notes a change that someone made from outside while the run played. */
  public synchronized void note(Happening happening) {
    Duration added =
        plan.links().stream().map(this::addedLatency).reduce(Duration.ZERO, Duration::plus);
    unplannedLatency = Collections.max(List.of(unplannedLatency, added));
    Optional.ofNullable(liveTimeline).ifPresent(timeline -> timeline.addUnplanned(happening));
  }

  /**
   * Returns at the plan's end, or soon after a failure or the interruption.
   *
   * @param onEvent hears of each of the plan's events that the progress shows
   */
  public Recording play(CompletableFuture<?> interruption, Consumer<Happening> onEvent) {
    try {
      return perform(interruption, onEvent);
    } catch (RuntimeException e) {
      lab.checkUp();
      throw lab.failure().isDone() ? lab.failure().join() : e;
    } finally {
      // Ends the run's threads, and unhooks it from an interruption that lasts a whole campaign.
      over.complete(true);
    }
  }

  private Recording perform(CompletableFuture<?> interruption, Consumer<Happening> onEvent) {
    List<Capture> captures =
        plan.captures().stream()
            .map(capture -> new Capture(lab, capture, folder, failure::complete))
            .toList();
    Map<PlannedFlow, Flow> flows = new ConcurrentHashMap<>();
    Threads.forEach(
        plan.flows(),
        flow ->
            flows.put(
                flow,
                Flow.prepare(
                    lab, flow, RunFolder.create(folder, "flows"), () -> unplannedLatency)));
    progress.say(
        "playing "
            + plan.flows().size()
            + " flows and "
            + plan.events().size()
            + " events for "
            + Quantities.format(plan.duration()));

    // Events on no links change nothing, but load the code, which would make the first real ones
    // late.
    Stream.of(
            new Action.Break(List.of(), false),
            new Action.Restore(List.of()),
            new Action.Impair(List.of()))
        .forEach(action -> Happening.of(action, lab));
    Monitor monitor = new Monitor(lab);
    AtomicReference<Observations> seen = new AtomicReference<>(Observations.NONE);
    Clock clock = new Clock();
    Timeline timeline = new Timeline(clock, progress, onEvent);
    liveTimeline = timeline;
    NodeCommands commands = new NodeCommands(lab, folder, timeline);
    CpuLoads loads = new CpuLoads(lab, failure::complete);
    var unusedFailure = lab.failure().thenAccept(failure::complete);
    var unusedStop = CompletableFuture.anyOf(failure, interruption, over).thenRun(clock::stop);
    Map<String, Measurement> measured = new ConcurrentHashMap<>();
    List<CompletableFuture<?>> tasks = new ArrayList<>();
    tasks.add(task("events", () -> playEvents(clock, timeline, commands, loads)));
    lab.mobileNetwork()
        .ifPresent(
            network ->
                tasks.add(task("sessions", () -> Sessions.play(plan, network, clock, timeline))));
    tasks.add(task("monitor", () -> seen.set(monitor.watch(clock))));
    for (PlannedFlow flow : plan.flows()) {
      tasks.add(
          task(
              "flow-" + flow.index(),
              () -> measured.put(flow.name(), requireNonNull(flows.get(flow)).play(clock))));
    }

    Duration next = Duration.ZERO;
    while (next.compareTo(plan.duration()) < 0 && clock.awaitTime(next)) {
      progress.tick(next, plan.duration());
      if (next.toMillisPart() == 0) {
        addDetections(timeline);
      }
      next = next.plus(TICK);
    }
    clock.awaitTime(plan.duration());
    tasks.forEach(CompletableFuture::join);
    loads.finish();
    commands.finish();
    captures.forEach(capture -> task("capture", () -> capture.finish(progress)).join());
    addDetections(timeline);
    List<String> paused = lab.checkUp();
    // A daemon's death explains more than a tool that then failed with it.
    LabException cause = lab.failure().getNow(failure.getNow(null));
    return new Recording(
        clock.reached(plan.duration()),
        measured,
        timeline.entries(),
        requireNonNull(seen.get()),
        Telemetry.series(lab.reports(), clock, plan.duration()),
        paused,
        cause);
  }

  private Duration addedLatency(PlannedLink link) {
    LinkState now = lab.state(link);
    return Collections.max(
        List.of(
            Duration.ZERO,
            now.forward().worstLatency().minus(link.forward().worstLatency()),
            now.reverse().worstLatency().minus(link.reverse().worstLatency())));
  }

  private void addDetections(Timeline timeline) {
    timeline.addDetections(lab, plan.duration());
  }

  private void playEvents(Clock clock, Timeline timeline, NodeCommands commands, CpuLoads loads) {
    Scheduling.makePrompt();
    for (PlannedEvent event : plan.events()) {
      if (!clock.awaitTime(event.at())) {
        return;
      }
      if (event.action() instanceof Action.Exec exec) {
        timeline.addPlanned(commands.start(exec), event);
      } else if (event.action() instanceof Action.LoadCpu load) {
        timeline.addPlanned(loads.set(load), event);
      } else if (event.action() instanceof Action.Impair impair) {
        Happening.byValues(lab.impair(impair.changes()), impair)
            .forEach(each -> timeline.addPlanned(each, event));
      } else {
        timeline.addPlanned(Happening.of(event.action(), lab), event);
      }
    }
  }

  /** Runs work in the background; whatever goes wrong in it fails the run. */
  private CompletableFuture<?> task(String name, Runnable work) {
    return Threads.supply(
        name,
        () -> {
          try {
            work.run();
          } catch (RuntimeException e) {
            failure.complete(
                e instanceof LabException known ? known : new LabException(e.toString(), e));
          }
          return name;
        });
  }
}
