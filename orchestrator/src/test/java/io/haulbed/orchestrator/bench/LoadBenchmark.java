package io.haulbed.orchestrator.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The hybrid-SDN paper's load: seven TCP flows of 50 Mbit/s to a corner of the 4x4 grid. */
record LoadBenchmark(Path scratch, Scoreboard board) {
  /** Those of the paper's scenarios: the far corners first. */
  static final List<Integer> SENDERS = List.of(16, 13, 4, 15, 12, 11, 10);

  private static final int RUNS = 3;

  static String grid(String keys, String flowKeys) {
    return "topology: {grid: 4x4}\ndefaults: {link: {rate: 1Gbit}}\n"
        + keys
        + "\ntraffic:\n"
        + SENDERS.stream()
            .map(n -> "  t" + n + ": {type: tcp, from: h" + n + ", to: h1" + flowKeys + "}\n")
            .collect(Collectors.joining());
  }

  static double megabits(RunResult run) {
    return run.flows().values().stream().mapToLong(FlowResult::throughputBps).sum() / 1e6;
  }

  void run() throws IOException {
    measure("sdn", grid("control: {mode: sdn, channel: in-band}", ", rate: 50Mbit, for: 20s"), 0);
    distributedHybrid();
  }

  void distributedHybrid() throws IOException {
    // The agents probe at their default of 30 a second, and find the controller gone in two
    // periods.
    measure(
        "distributed hybrid",
        grid(
            "control: {mode: hybrid, period: 2s, probes: 60}\nevents: [{at: 0s, stop: controller}]",
            ", rate: 50Mbit, start: 5s, for: 20s"),
        16);
  }

  private void measure(String title, String yaml, int fallbacks) throws IOException {
    Path scenario = Files.writeString(scratch.resolve("load.yaml"), yaml);
    List<RunResult> runs =
        Haulbed.installed()
            .run(scenario, scratch.resolve("load-" + fallbacks), "repeat=" + RUNS)
            .runs();
    for (RunResult run : runs) {
      assertThat(run.timeline())
          .filteredOn(entry -> entry.type().equals("mode") && entry.atMs() < 5000)
          .hasSize(fallbacks);
      run.fidelity().reasons().forEach(System.out::println);
    }
    board.atLeast(
        "7 x 50 Mbit/s delivered in " + title,
        95,
        "%",
        runs.stream().map(run -> 100 * megabits(run) / 350).toList());
    board.note(
        "the machine's CPU meanwhile",
        "%",
        runs.stream().map(run -> 100 * run.fidelity().checks().get("cpu_busy_mean")).toList());
    board.atMost(
        "runs not trusted",
        0,
        "",
        List.of(runs.stream().filter(run -> !run.fidelity().trusted()).count()));
  }
}
