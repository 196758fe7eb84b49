package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.machine.KernelFeature;
import io.haulbed.orchestrator.lab.namespace.Holder;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The same work in Haulbed and in Debian's Mininet, taking turns. */
record MininetBenchmark(Path scratch, Scoreboard board) {
  private static final Haulbed HAULBED = Haulbed.installed();
  private static final Path RESOURCES =
      Installation.home().resolve("orchestrator/src/test/resources");
  private static final int PAIRS = 5;
  private static final int SECONDS = 5;

  void run() throws IOException {
    String datapath = datapath();
    startUp(datapath);
    throughput(datapath);
  }

  void startUp(String datapath) throws IOException {
    Path chain = Files.writeString(scratch.resolve("chain.yaml"), "topology: {linear: 64}\n");
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int i = 0; i < PAIRS; i++) {
      long start = System.nanoTime();
      String name = "bench-" + ProcessHandle.current().pid();
      HAULBED.command("up", chain.toString(), "--name", name).orThrow();
      Output ping = HAULBED.command("exec", name, "h1", "--", "ping", "-c", "1", "-w", "30", "h64");
      HAULBED.command("down", name).orThrow();
      ping.orThrow();
      ours.add(Usage.secondsSince(start));
      start = System.nanoTime();
      mininet(datapath, List.of("linear", "64"));
      theirs.add(Usage.secondsSince(start));
    }
    board.note("64 switches up, ping, down", "s", ours);
    board.note("the same in Mininet", "s", theirs);
    board.atMost("share of Mininet's time", 0.5, "", ratios(ours, theirs));
  }

  void throughput(String datapath) throws IOException {
    Path grid =
        Files.writeString(
            scratch.resolve("unlimited.yaml"),
            LoadBenchmark.grid("duration: " + SECONDS + "s", ""));
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    List<String> flows =
        Commands.join(
            List.of("grid", "" + SECONDS),
            LoadBenchmark.SENDERS.stream().map(String::valueOf).toList());
    for (int i = 0; i < PAIRS; i++) {
      ours.add(
          LoadBenchmark.megabits(
              HAULBED.run(grid, scratch.resolve("unlimited-" + i)).runs().get(0)));
      theirs.add(Double.parseDouble(mininet(datapath, flows).strip()) / 1e6);
    }
    board.noteRate("seven unlimited TCP flows", "Mbit/s", ours);
    board.noteRate("the same in Mininet", "Mbit/s", theirs);
    board.atLeast("times Mininet's throughput", 3, "", ratios(ours, theirs));
    RunResult plain = HAULBED.run(grid, scratch.resolve("plain"), "offload=false").runs().get(0);
    board.noteRate(
        "Haulbed with `offload: false`", "Mbit/s", List.of(LoadBenchmark.megabits(plain)));
  }

  /** Mininet's name for the one that Haulbed chooses here. */
  private static String datapath() {
    try (Holder scratchLab = new Holder("bench-probe", "doctor")) {
      return KernelFeature.choose(scratchLab.network()).kernelDatapath() ? "kernel" : "user";
    }
  }

  private static String mininet(String datapath, List<String> arguments) {
    List<String> command =
        List.of(
            "env",
            "DATAPATH=" + datapath,
            "bash",
            RESOURCES.resolve("labs/private-ovs.sh").toString(),
            "/usr/bin/python3",
            RESOURCES.resolve("bench/plain_mininet.py").toString());
    return Output.of(Commands.start(new ProcessBuilder(Commands.join(command, arguments))))
        .orThrow();
  }

  private static List<Double> ratios(List<Double> ours, List<Double> theirs) {
    return IntStream.range(0, ours.size()).mapToObj(i -> ours.get(i) / theirs.get(i)).toList();
  }
}
