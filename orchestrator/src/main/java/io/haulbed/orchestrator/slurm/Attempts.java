package io.haulbed.orchestrator.slurm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Decides which shards to submit: those with runs left and no job, a bounded number of times. */
final class Attempts {
  private final int retries;
  private final Map<Integer, Integer> made = new HashMap<>();

  Attempts(int retries) {
    this.retries = retries;
  }

  /**
   * Counts an attempt for each shard that it returns.
   *
   * @param queued the shards that had a job before their runs were counted
   */
  List<Integer> next(Set<Integer> queued, Map<Integer, Integer> runsLeft) {
    // A job of an earlier command is its shard's first attempt.
    queued.forEach(shard -> made.putIfAbsent(shard, 1));
    List<Integer> due =
        runsLeft.entrySet().stream()
            .filter(left -> left.getValue() > 0)
            .map(Map.Entry::getKey)
            .filter(shard -> !queued.contains(shard) && of(shard) <= retries)
            .sorted()
            .toList();
    due.forEach(shard -> made.merge(shard, 1, Integer::sum));
    return due;
  }

  int of(int shard) {
    return made.getOrDefault(shard, 0);
  }
}
