package io.haulbed.orchestrator.campaign;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.claims.ClaimJudge;
import io.haulbed.orchestrator.export.Csv;
import io.haulbed.orchestrator.export.JunitXml;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.Setup;
import io.haulbed.orchestrator.report.Report;
import io.haulbed.orchestrator.results.Campaign;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunFolders;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.results.SudoCaller;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.statistics.Variants;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A campaign's results so far, kept in step with its folder. */
public final class Ledger implements AutoCloseable {
  /**
   * Up to this many runs of a study, {@code results.json} is written after each, whatever that
   * costs.
   */
  private static final int ALWAYS_LISTED = 20;

  /** Beyond them, writing it takes at most one part in this many of the campaign's time. */
  private static final int TIME_PER_LISTING = 10;

  private final Experiment experiment;
  private final ResultsFolder folder;
  private final Provenance provenance;
  private final Map<String, List<String>> sweepAsWritten;
  private final List<Schedule.Entry> schedule;
  private final SortedMap<Integer, RunResult> runs;
  private long nextListing = System.nanoTime();

  private Ledger(Experiment experiment, ResultsFolder folder, Provenance provenance, Shard shard) {
    this.experiment = experiment;
    this.folder = folder;
    this.provenance = provenance;
    this.sweepAsWritten = experiment.sweepAsWritten();
    this.schedule = Schedule.of(experiment, shard);
    this.runs = RunFolders.latest(folder.path());
  }

  /** Starts a campaign in a folder that holds no results. */
  public static Ledger start(
      Experiment experiment, Shard shard, Path path, Consumer<List<String>> warn) {
    Inputs inputs = new Inputs(experiment);
    return inside(
        ResultsFolder.claim(path), folder -> begin(experiment, inputs, shard, folder, warn));
  }

  /**
   * Continues the campaign in a folder, or starts it if it was stopped before it had stored
   * anything.
   *
   * @param shard null for the one that the folder was started with
   */
  public static Ledger resume(
      Experiment experiment, @Nullable Shard shard, Path path, Consumer<List<String>> warn) {
    Inputs inputs = new Inputs(experiment);
    return inside(
        ResultsFolder.open(path),
        folder -> {
          if (!Provenance.isIn(path)) {
            folder.requireNoRuns();
            return begin(experiment, inputs, requireNonNullElse(shard, Shard.WHOLE), folder, warn);
          }
          Provenance stored = requireUnchanged(inputs, path);
          folder.removePartialFiles();
          return new Ledger(experiment, folder, stored, requireNonNullElse(shard, stored.shard()));
        });
  }

  /** What {@link #resume} would leave to run. Changes nothing. */
  public static List<Schedule.Entry> leftToResume(
      Experiment experiment, @Nullable Shard shard, Path path) {
    Shard stored =
        Provenance.isIn(path)
            ? requireUnchanged(new Inputs(experiment), path).shard()
            : Shard.WHOLE;
    return Schedule.pending(
        Schedule.of(experiment, requireNonNullElse(shard, stored)),
        RunFolders.latest(path).values());
  }

  public Experiment experiment() {
    return experiment;
  }

  public Path path() {
    return folder.path();
  }

  /** The runs that are missing, were interrupted or failed. */
  public List<Schedule.Entry> pending() {
    return Schedule.pending(schedule, runs.values());
  }

  /** The numbers of the runs that have no result at all. */
  public List<Integer> missing() {
    return schedule.stream()
        .map(Schedule.Entry::number)
        .filter(number -> !runs.containsKey(number))
        .toList();
  }

  /** Writes the results in all their forms. */
  public Results finish() {
    Results results = results();
    try {
      folder.save(results);
      folder.save(ResultsFolder.SUMMARY, Csv.ofRuns(results));
      folder.save(ResultsFolder.VARIANTS, Csv.ofVariants(results));
      folder.save(ResultsFolder.JUNIT, JunitXml.of(results, missing()));
      Report.write(folder.path());
    } finally {
      folder.handToCaller();
    }
    return results;
  }

  @Override
  public void close() {
    folder.close();
  }

  /** Stores a further file, at a path relative to the results. */
  public void save(String name, String text) {
    folder.save(name, text);
  }

  @Nullable RunResult run(int number) {
    return runs.get(number);
  }

  ResultsFolder folder() {
    return folder;
  }

  /** Once this has stored the run in its own folder, nothing can lose it. */
  void record(RunResult run, boolean isLast) {
    folder.save(run);
    runs.put(run.number(), run);
    SudoCaller.give(folder.path().resolve(run.folder()));
    long now = System.nanoTime();
    if (!isLast && (!mayLag(experiment, runs.size()) || now - nextListing >= 0)) {
      folder.save(results());
      nextListing = now + TIME_PER_LISTING * (System.nanoTime() - now);
    }
  }

  /** Only a study's runs are so short that listing each would slow the campaign. */
  static boolean mayLag(Experiment experiment, int runsMade) {
    return runsMade > ALWAYS_LISTED && experiment.variants().stream().allMatch(Setup::offline);
  }

  /** Takes over a run of another folder of the same campaign. */
  void adopt(Path otherResults, RunResult run) {
    folder.adopt(otherResults, run);
    runs.put(run.number(), run);
  }

  private Results results() {
    ClaimJudge judge =
        new ClaimJudge(sweepAsWritten, experiment.params(), experiment.repeat(), runs.values());
    return new Results(
        Results.FORMAT,
        experiment.name(),
        missing().isEmpty() && runs.values().stream().allMatch(RunResult::passed),
        new Campaign(
            experiment.description(),
            experiment.sweep(),
            experiment.repeat(),
            experiment.plannedRuns(),
            experiment.quick(),
            provenance.settings(),
            Inputs.fingerprint(provenance)),
        Variants.of(experiment.params(), runs.values()),
        experiment.claims().stream().map(judge::judge).toList(),
        experiment.plots(),
        List.copyOf(runs.values()));
  }

  private static Ledger begin(
      Experiment experiment,
      Inputs inputs,
      Shard shard,
      ResultsFolder folder,
      Consumer<List<String>> warn) {
    warn.accept(inputs.warnings());
    try {
      return new Ledger(experiment, folder, inputs.storeIn(folder, shard), shard);
    } finally {
      folder.handToCaller();
    }
  }

  private static Provenance requireUnchanged(Inputs inputs, Path path) {
    Provenance stored = Provenance.read(path);
    List<String> changes = inputs.changesSince(stored);
    if (!changes.isEmpty()) {
      throw new InvalidInputException(
          "cannot resume "
              + path
              + ": "
              + String.join("; ", changes)
              + ". Choose another --out, or finish it as it was begun with `orchestrator run "
              + path
              + " --resume`");
    }
    return stored;
  }

  private static Ledger inside(ResultsFolder folder, Function<ResultsFolder, Ledger> opening) {
    try {
      return opening.apply(folder);
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
  }
}
