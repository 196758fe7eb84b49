package io.haulbed.orchestrator.results;

import io.haulbed.orchestrator.statistics.Variants;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Results with chosen figures, for the code that only reads results. */
public final class MadeUpRuns {
  private static final Machine MACHINE = new Machine("kernel", "cpu", 1, 1, Map.of(), null, null);

  private MadeUpRuns() {}

  public static FlowResult tcp(double megabits) {
    return new FlowResult(
        "tcp",
        "h1",
        "h2",
        0,
        10_000,
        null,
        Math.round(megabits * 1e6),
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  public static FlowResult ping(double rttMs, long sent, long lost) {
    return new FlowResult(
        "ping",
        "h1",
        "h2",
        0,
        10_000,
        null,
        null,
        sent,
        sent - lost,
        (double) lost / sent,
        null,
        null,
        null,
        null,
        rttMs,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  public static RunResult ok(
      Map<String, String> params, int repetition, Map<String, FlowResult> flows, String... doubts) {
    return run(params, repetition, flows, null, List.of(), List.of(doubts));
  }

  public static RunResult failed(Map<String, String> params, int repetition, String error) {
    return run(params, repetition, Map.of(), error, List.of(), List.of("the run failed"));
  }

  public static RunResult run(
      Map<String, String> params,
      int repetition,
      Map<String, FlowResult> flows,
      String error,
      List<Verdict> verdicts,
      List<String> doubts) {
    return new RunResult(
        repetition,
        params,
        repetition,
        1,
        error == null ? RunResult.Status.OK : RunResult.Status.FAILED,
        error,
        error == null && verdicts.stream().allMatch(Verdict::passed),
        "runs/0001",
        "",
        MACHINE,
        null,
        null,
        null,
        10_000L,
        flows,
        Map.of(),
        verdicts,
        List.of(),
        Fidelity.of(doubts, Map.of()));
  }

  public static Results results(String scenario, List<RunResult> runs) {
    Map<String, List<String>> sweep = new LinkedHashMap<>();
    runs.get(0).params().forEach((key, value) -> sweep.put(key, List.of(value)));
    return new Results(
        Results.FORMAT,
        scenario,
        true,
        new Campaign(null, sweep, 1, runs.size(), false, List.of(), ""),
        Variants.of(runs.stream().map(RunResult::params).distinct().toList(), runs),
        List.of(),
        List.of(),
        runs);
  }
}
