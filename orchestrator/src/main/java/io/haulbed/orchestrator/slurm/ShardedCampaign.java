package io.haulbed.orchestrator.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Sees a campaign's shards through the queue, and merges what they made. */
public final class ShardedCampaign {
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(20);

  /** How long the controller may be away, as for a restart, and cancelled jobs may take to end. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Slurm slurm;
  private final ShardFolders shards;
  private final Attempts attempts;
  private final Consumer<String> progress;
  private final long start = System.nanoTime();
  private String lastReport = "";

  public ShardedCampaign(Slurm slurm, ShardFolders shards, int retries, Consumer<String> progress) {
    this.slurm = slurm;
    this.shards = shards;
    this.attempts = new Attempts(retries);
    this.progress = progress;
  }

  /**
   * Returns once no job is left, with the shards' runs in the whole.
   *
   * @param command the orchestrator's {@code run} with the options that all shards share
   */
  public void run(List<String> command, Path scenario, CompletableFuture<?> interruption) {
    Map<Integer, String> queued = slurm.queued(shards.jobName());
    while (!interruption.isDone()) {
      Map<Integer, Integer> left = shards.left();
      List<Integer> due = attempts.next(queued.keySet(), left);
      if (!due.isEmpty()) {
        submit(due, shards.script(command, scenario));
      } else if (queued.isEmpty()) {
        left.forEach(this::reportGivenUp);
        break;
      } else {
        report(queued, left);
      }
      Waiting.completes(interruption, pause());
      queued = queuedPatiently(interruption);
    }
    if (interruption.isDone()) {
      cancel();
    }
    shards.merge();
  }

  private void submit(List<Integer> due, String script) {
    for (int shard : due) {
      if (attempts.of(shard) > 1) {
        progress.accept(
            "shard %d ended with runs left, and is submitted again; see %s"
                .formatted(shard, shards.log(shard)));
      } else {
        shards.prepare(shard);
      }
    }
    String job = slurm.submit(shards.jobName(), due, shards.path(), script);
    progress.accept("submitted job %s with shards %s of %d".formatted(job, due, shards.count()));
  }

  private void cancel() {
    progress.accept("cancelling the jobs");
    slurm.cancel(shards.jobName());
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!slurm.queued(shards.jobName()).isEmpty() && System.nanoTime() - deadline < 0) {
      Waiting.completes(new CompletableFuture<>(), SHORTEST_PAUSE);
    }
  }

  private Map<Integer, String> queuedPatiently(CompletableFuture<?> interruption) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        return slurm.queued(shards.jobName());
      } catch (LabException e) {
        if (interruption.isDone() || System.nanoTime() - deadline > 0) {
          throw e;
        }
        progress.accept("warning: " + e.getMessage());
        Waiting.completes(interruption, LONGEST_PAUSE);
      }
    }
  }

  private void report(Map<Integer, String> queued, Map<Integer, Integer> left) {
    Map<String, Integer> states = new TreeMap<>();
    queued.values().forEach(state -> states.merge(state, 1, Integer::sum));
    String report =
        "runs left: %d; shards: %s"
            .formatted(
                left.values().stream().mapToInt(Integer::intValue).sum(),
                states.entrySet().stream()
                    .map(state -> state.getValue() + " " + state.getKey())
                    .collect(Collectors.joining(", ")));
    if (!report.equals(lastReport)) {
      progress.accept(report);
      lastReport = report;
    }
  }

  private void reportGivenUp(int shard, int runsLeft) {
    if (runsLeft == 0) {
      return;
    }
    String reason;
    try {
      List<String> lines =
          new String(Files.readAllBytes(shards.log(shard)), UTF_8).lines().toList();
      reason =
          shards.log(shard)
              + " ends:\n  "
              + String.join("\n  ", lines.subList(Math.max(0, lines.size() - 3), lines.size()));
    } catch (IOException e) {
      reason = "it left no log; do the nodes see " + shards.path() + "?";
    }
    progress.accept(
        "error: shard %d is given up after attempt %d; %s"
            .formatted(shard, attempts.of(shard), reason));
  }

  /** A long campaign asks the cluster's controller seldom. */
  private Duration pause() {
    long pause = SHORTEST_PAUSE.toNanos() + (System.nanoTime() - start) / 30;
    return Duration.ofNanos(Math.min(pause, LONGEST_PAUSE.toNanos()));
  }
}
