package io.haulbed.orchestrator.slurm;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.campaign.Ledger;
import io.haulbed.orchestrator.campaign.Merge;
import io.haulbed.orchestrator.campaign.Schedule;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.results.RunFolders;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code shards/} in a results folder: each shard's results and log, and the jobs' name. */
public final class ShardFolders {
  private static final String FOLDER = "shards";
  private static final String STATE = FOLDER + "/slurm.json";
  private static final int DEFAULT_COUNT = 4;

  private final Ledger whole;
  private final Path path;
  private final String jobName;
  private final int count;

  /**
   * Stores the jobs' name before any is submitted, so that a later command finds them all.
   *
   * @param wanted null for the number of shards that the folder has, or else the default
   */
  public ShardFolders(Ledger whole, @Nullable Integer wanted) {
    this.whole = whole;
    this.path = whole.path().toAbsolutePath().resolve(FOLDER);
    int fitting =
        Math.min(requireNonNullElse(wanted, DEFAULT_COUNT), whole.experiment().plannedRuns());
    Path file = whole.path().resolve(STATE);
    if (!Files.exists(file)) {
      whole.save(
          STATE,
          Json.pretty(Map.of("jobName", "haulbed-" + UUID.randomUUID(), "shards", fitting)) + "\n");
    }
    try {
      JsonNode state = Json.MAPPER.readTree(file.toFile());
      this.jobName = state.path("jobName").asText();
      this.count = state.path("shards").asInt();
    } catch (IOException e) {
      throw new InvalidInputException(file + " is damaged or cannot be read");
    }
    if (!jobName.matches("haulbed-[0-9a-f-]{36}") || count < 1) {
      throw new InvalidInputException(file + " is damaged");
    }
    if (wanted != null && fitting != count) {
      throw new InvalidInputException(
          "%s was begun with --shards %d, and must go on so".formatted(whole.path(), count));
    }
  }

  Path path() {
    return path;
  }

  String jobName() {
    return jobName;
  }

  int count() {
    return count;
  }

  Path log(int shard) {
    return path.resolve(shard + ".log");
  }

  /** How many runs each shard has still to make. Runs that the whole has count as made. */
  Map<Integer, Integer> left() {
    Map<Integer, Integer> left = new TreeMap<>();
    List<Schedule.Entry> pending = whole.pending();
    for (int index = 1; index <= count; index++) {
      Shard shard = new Shard(index, count);
      List<Schedule.Entry> own =
          pending.stream()
              .filter(entry -> shard.holds(entry.number(), whole.experiment().plannedRuns()))
              .toList();
      left.put(index, Schedule.pending(own, RunFolders.latest(folder(index)).values()).size());
    }
    return left;
  }

  /** Gives a shard the campaign's inputs, and the runs that were made without Slurm. */
  void prepare(int shard) {
    try (Ledger part =
        Ledger.resume(whole.experiment(), new Shard(shard, count), folder(shard), any -> {})) {
      Merge.into(part, List.of(whole.path()));
    }
  }

  void merge() {
    Merge.into(
        whole,
        IntStream.rangeClosed(1, count).mapToObj(this::folder).filter(Provenance::isIn).toList());
  }

  /** The batch script. With --resume, a shard's second job keeps the runs of its first. */
  String script(List<String> command, Path scenario) {
    return """
        #!/bin/sh
        exec %s --resume --shard="$SLURM_ARRAY_TASK_ID"/%d --out=%s/"$SLURM_ARRAY_TASK_ID" -- %s
        """
        .formatted(
            ShellWords.line(command),
            count,
            ShellWords.quote(path.toString()),
            ShellWords.quote(scenario.toAbsolutePath().toString()));
  }

  private Path folder(int shard) {
    return path.resolve(Integer.toString(shard));
  }
}
