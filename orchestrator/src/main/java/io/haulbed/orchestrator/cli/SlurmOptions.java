package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.campaign.Ledger;
import io.haulbed.orchestrator.container.Mounts;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.slurm.ShardFolders;
import io.haulbed.orchestrator.slurm.ShardedCampaign;
import io.haulbed.orchestrator.slurm.Slurm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code --slurm}: hands a campaign's shards to a cluster. */
final class SlurmOptions {
  private static final int DEFAULT_RETRIES = 2;
  private static final List<String> OWN =
      List.of("--slurm", "--shards", "--sbatch", "--retries", "--out", "--resume");
  private static final List<String> OVERRIDES = List.of("--set", "--seed", "--repeat", "--quick");

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandSpec spec;

  @Option(
      names = "--slurm",
      description = "Submits the shards as a Slurm job array, and merges their results.")
  boolean wanted;

  @Option(
      names = "--shards",
      paramLabel = "N",
      description = "With --slurm, the number of shards. The default is 4.")
  @Nullable Integer shards;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "With --slurm, one more option for sbatch, as in --sbatch=--time=2:00:00.")
  List<String> sbatch = new ArrayList<>();

  @Option(
      names = "--retries",
      paramLabel = "N",
      description = "With --slurm, how often a failed shard is submitted again. The default is 2.")
  @Nullable Integer retries;

  void checkInput(@Nullable Shard shard) {
    if (!wanted && (shards != null || retries != null || !sbatch.isEmpty())) {
      throw new InvalidInputException("--shards, --sbatch and --retries need --slurm");
    }
    if (wanted && shard != null) {
      throw new InvalidInputException("--slurm makes all the shards; --shards N says how many");
    }
    if ((shards != null && shards < 1) || (retries != null && retries < 0)) {
      throw new InvalidInputException("--shards must be at least 1, and --retries at least 0");
    }
    var unused = new Slurm(sbatch);
  }

  /** Refuses what can be known to fail before a results folder is created. */
  void checkCluster(CampaignOptions campaign) {
    Path out = requireNonNullElse(campaign.out, Path.of("")).toAbsolutePath();
    if (out.toString().contains("\\")) {
      throw new InvalidInputException("Slurm cannot write logs to a path with a backslash: " + out);
    }
    Slurm.requireTools();
    if (!campaign.resume) {
      new Slurm(sbatch).check();
    }
  }

  /** Returns when the ledger has all that the shards made. */
  void run(Ledger ledger, Path given, boolean asRoot, CompletableFuture<?> interruption) {
    // The stored copy cannot change while jobs wait, but a command may need its neighbours.
    boolean original =
        ledger.experiment().file().sources().hasCommands()
            && (Files.isDirectory(given) || !Mounts.isStream(given));
    List<String> command = new ArrayList<>();
    if (asRoot) {
      command.add(Installation.home().resolve("bin/as-root").toString());
    }
    command.addAll(Installation.orchestrator());
    command.addAll(
        CommandWords.options(spec, Set.copyOf(original ? OWN : Commands.join(OWN, OVERRIDES))));
    ShardFolders folders = new ShardFolders(ledger, shards);
    List<String> again =
        new ArrayList<>(
            List.of("orchestrator", "run", ledger.path().toAbsolutePath().toString(), "--resume"));
    List<String> kept =
        CommandWords.options(
            spec, Set.copyOf(Commands.join(OVERRIDES, List.of("--out", "--resume"))));
    kept.stream()
        .skip(1)
        .map(word -> word.replaceFirst("^([\\w-]+)=true$", "$1"))
        .forEach(again::add);
    System.err.println(
        "if this command ends early, the jobs go on, and `%s` takes them over"
            .formatted(ShellWords.line(again)));
    new ShardedCampaign(
            new Slurm(sbatch),
            folders,
            requireNonNullElse(retries, DEFAULT_RETRIES),
            System.err::println)
        .run(command, original ? given : ledger.path(), interruption);
  }
}
