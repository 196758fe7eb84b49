package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Large labs: the time until they forward, their memory, and what they use when idle. */
record SizeBenchmark(Path scratch, Scoreboard board) {
  private record Cost(double seconds, double megabytes, double idlePercent) {}

  void run() throws IOException {
    Cost wan =
        measure(
            "topology: {wan: {switches: 321, links: 548}}\ndefaults: {link: {delay: 5ms, rate: 1Gbit}}\ncontrol: {mode: softmow, regions: 4}\n",
            "h321");
    board.atMost("SoftMoW's 321 switches ready", 60, "s", List.of(wan.seconds()));
    board.atMost("their memory", 3000, "MB", List.of(wan.megabytes()));
    board.atMost("their CPU, idle", 50, "% of core", List.of(wan.idlePercent()));
    Cost small = measureGrid(10, 10);
    Cost large = measureGrid(25, 40);
    board.atMost(
        "time of 1,000 against 100", 12, "times", List.of(large.seconds() / small.seconds()));
    board.atMost(
        "memory of 1,000 against 100", 12, "times", List.of(large.megabytes() / small.megabytes()));
  }

  private Cost measureGrid(int rows, int columns) throws IOException {
    Cost cost = measure("topology: {grid: " + rows + "x" + columns + "}\n", "h" + rows * columns);
    board.note(rows * columns + " switches ready", "s", List.of(cost.seconds()));
    board.note("their memory", "MB", List.of(cost.megabytes()));
    board.note("their CPU, idle", "% of core", List.of(cost.idlePercent()));
    return cost;
  }

  private Cost measure(String yaml, String lastHost) throws IOException {
    Path scenario = Files.writeString(scratch.resolve("large.yaml"), yaml);
    double kernelBefore = kernelMegabytes();
    long start = System.nanoTime();
    try (LiveLab lab = Haulbed.installed().up(scenario)) {
      double seconds = Usage.secondsSince(start);
      lab.exec("h1", "ping", "-c", "1", "-w", "30", lastHost).orThrow();
      ProcessHandle keeper = ProcessHandle.of(lab.inspect().path("pid").asLong()).orElseThrow();
      List<Long> pids =
          Stream.concat(Stream.of(keeper), keeper.descendants()).map(ProcessHandle::pid).toList();
      // The JVMs are still compiling at first.
      LockSupport.parkNanos(Duration.ofSeconds(5).toNanos());
      DoubleSupplier used =
          () -> pids.stream().mapToDouble(pid -> Usage.cpuSeconds(pid, name -> true)).sum();
      long idleFrom = System.nanoTime();
      double before = used.getAsDouble();
      LockSupport.parkNanos(Duration.ofSeconds(10).toNanos());
      double idleSeconds = Usage.secondsSince(idleFrom);
      double idle = 100 * (used.getAsDouble() - before) / idleSeconds;
      double processes =
          pids.stream().mapToDouble(pid -> Usage.megabytes(pid, "smaps_rollup", "Pss")).sum();
      return new Cost(seconds, processes + Math.max(0, kernelMegabytes() - kernelBefore), idle);
    }
  }

  /** Namespaces, devices and page tables belong to no process's size. */
  private static double kernelMegabytes() {
    return Pattern.compile("(?m)^(?:SUnreclaim|KernelStack|PageTables|Percpu):\\s+(\\d+)")
        .matcher(Proc.read("/proc/meminfo"))
        .results()
        .mapToDouble(line -> Long.parseLong(line.group(1)) * 1024 / 1e6)
        .sum();
  }
}
