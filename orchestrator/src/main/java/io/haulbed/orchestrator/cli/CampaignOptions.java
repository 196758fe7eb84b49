package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.campaign.Ledger;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.results.DefaultFolders;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that {@code run} and {@code reproduce} share. */
final class CampaignOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go. The default is a new folder under results/.")
  @Nullable Path out;

  @Option(names = "--quick", description = "Applies the overrides under the scenario's quick key.")
  boolean quick;

  @Option(
      names = "--resume",
      description =
          "Makes the runs that are missing, were interrupted or failed. With no --out, takes the"
              + " newest folder of this name under results/.")
  boolean resume;

  @Option(names = "--dry-run", description = "Lists the runs and their total time. Needs no root.")
  boolean dryRun;

  /** The folder to continue in. */
  Path resumedFolder(String name) {
    return out == null ? DefaultFolders.newest(name) : out;
  }

  Path folder(String name) {
    if (resume) {
      return resumedFolder(name);
    }
    if (out == null && Installation.isInRelease(Path.of(""))) {
      throw new InvalidInputException(
          "results would land in Haulbed's installation, "
              + Installation.home()
              + "; run this from a folder of your own, or give --out");
    }
    return out == null ? DefaultFolders.create(name) : out;
  }

  /** Refuses what {@link #open} would, and changes nothing. */
  void check(Experiment experiment, @Nullable Shard shard, Path folder) {
    if (resume) {
      var unused = Ledger.leftToResume(experiment, shard, folder);
    } else {
      ResultsFolder.requireUnused(folder);
    }
  }

  /** The folder, unless it is still to be created under a name of its own. */
  Optional<Path> knownFolder(String name) {
    return Optional.ofNullable(resume ? resumedFolder(name) : out);
  }

  Ledger open(Experiment experiment, @Nullable Shard shard, Path folder) {
    return resume
        ? Ledger.resume(experiment, shard, folder, ScenarioOptions::warn)
        : Ledger.start(
            experiment, requireNonNullElse(shard, Shard.WHOLE), folder, ScenarioOptions::warn);
  }
}
