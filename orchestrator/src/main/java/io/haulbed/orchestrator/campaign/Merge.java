package io.haulbed.orchestrator.campaign;

import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunFolders;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.results.StoredCopies;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Joins parts of one campaign into a new folder, and leaves the parts as they are. */
public final class Merge {
  private record Found(Path part, RunResult run) {
    boolean isOk() {
      return run.status() == RunResult.Status.OK;
    }
  }

  private Merge() {}

  /** Checks all before it creates anything. The ledger that it returns is not yet finished. */
  public static Ledger of(List<Path> parts, Path out, Consumer<List<String>> warn) {
    SortedMap<Integer, Found> runs = new TreeMap<>();
    for (Path part : parts) {
      if (out.toAbsolutePath().normalize().startsWith(part.toAbsolutePath().normalize())) {
        throw new InvalidInputException(
            "--out must be outside " + part + ", which merge leaves as it is");
      }
      Collection<RunResult> made = RunFolders.latest(part).values();
      requireSameCampaign(parts.get(0), part);
      StoredCopies.verify(part, Provenance.read(part));
      made.forEach(run -> runs.merge(run.number(), new Found(part, run), Merge::better));
    }
    Ledger ledger =
        Ledger.start(
            ScenarioSource.of(parts.get(0)).experiment(false, List.of()), Shard.WHOLE, out, warn);
    try {
      runs.values().forEach(found -> ledger.adopt(found.part(), found.run()));
      return ledger;
    } catch (RuntimeException e) {
      ledger.close();
      throw e;
    }
  }

  /** Gives a campaign the runs that it has still to make, as far as the parts have tried them. */
  public static void into(Ledger ledger, List<Path> parts) {
    for (Path part : parts) {
      requireSameCampaign(ledger.path(), part);
      Map<Integer, RunResult> made = RunFolders.latest(part);
      for (Schedule.Entry entry : ledger.pending()) {
        RunResult run = made.get(entry.number());
        RunResult known = ledger.run(entry.number());
        if (run != null
            && (known == null
                || run.status() == RunResult.Status.OK
                || run.started().compareTo(known.started()) > 0)) {
          // An attempt that was killed may have left a folder of the same name.
          ResultsFolder.removeTree(ledger.path().resolve(run.folder()));
          ledger.adopt(part, run);
        }
      }
    }
  }

  private static void requireSameCampaign(Path first, Path other) {
    List<String> differences = Provenance.read(first).differences(Provenance.read(other));
    if (!differences.isEmpty()) {
      throw new InvalidInputException(
          first
              + " and "
              + other
              + " are parts of different campaigns: "
              + String.join("; ", differences));
    }
  }

  /** To choose between two finished results would be to pick the data. */
  private static Found better(Found first, Found second) {
    if (first.isOk() && second.isOk() && !first.run().equals(second.run())) {
      throw new InvalidInputException(
          "run "
              + first.run().number()
              + " is in both "
              + first.part()
              + " and "
              + second.part()
              + ", with different results; merge only one of them");
    }
    return first.isOk() ? first : second;
  }
}
