package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What {@code --container} costs, from pairs of runs that take turns at going first. */
record ContainerBenchmark(Path scratch, Scoreboard board) {
  private static final int PAIRS = 6;

  private record Sample(double seconds, double bitsPerSecond) {}

  void run() throws IOException {
    // With no limit on the link or the flow, the CPU sets the throughput.
    Path scenario =
        Files.writeString(
            scratch.resolve("container.yaml"),
            """
            duration: 6s
            topology: {linear: 3}
            traffic: {bulk: {type: tcp, from: h1, to: h3}}
            """);
    // Builds the image if need be.
    play(scenario, "warm-up", true);
    List<Double> added = new ArrayList<>();
    List<Double> plain = new ArrayList<>();
    List<Double> contained = new ArrayList<>();
    for (int pair = 0; pair < PAIRS; pair++) {
      Map<Boolean, Sample> samples = new HashMap<>();
      for (boolean container : List.of(pair % 2 == 0, pair % 2 != 0)) {
        samples.put(container, play(scenario, "pair-" + pair + "-" + container, container));
      }
      added.add(samples.get(true).seconds() - samples.get(false).seconds());
      plain.add(samples.get(false).bitsPerSecond() / 1e6);
      contained.add(samples.get(true).bitsPerSecond() / 1e6);
    }
    board.atMost("time that --container adds", 3, "s", added);
    System.out.println(
        "TCP in Mbit/s: " + rounded(plain) + " without, " + rounded(contained) + " with");
    board.atMost(
        "throughput that --container costs",
        10,
        "%",
        List.of(100 * (1 - sum(contained) / sum(plain))));
  }

  private static List<Long> rounded(List<Double> values) {
    return values.stream().map(Math::round).toList();
  }

  private static double sum(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).sum();
  }

  private Sample play(Path scenario, String name, boolean container) {
    Path out = scratch.resolve("container-" + name);
    long start = System.nanoTime();
    Haulbed.installed()
        .command("run", scenario.toString(), "--out=" + out, "--container=" + container)
        .orThrow();
    double seconds = Usage.secondsSince(start);
    return new Sample(
        seconds, ResultsFolder.read(out).runs().get(0).flows().get("bulk").throughputBps());
  }
}
