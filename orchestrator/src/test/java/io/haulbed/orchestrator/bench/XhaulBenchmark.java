package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.results.RunResult;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Mode {@code xhaul}: failover on the paper's example, and the planning of its largest area. */
record XhaulBenchmark(Path scratch, Scoreboard board) {
  void run() {
    outages();
    planning();
  }

  /**
   * The controller is 50 ms away, and plans again while the ping goes on. The break falls between
   * two of the monitor's samples.
   */
  private void outages() {
    List<RunResult> runs =
        Haulbed.installed()
            .run(
                Installation.home().resolve("topologies/xhaul/2-failover.yaml"),
                scratch.resolve("failover"),
                "sweep.mode=[xhaul]",
                "sweep.link=[1-2, 2-3, 3-4, 4-5]",
                "repeat=3",
                "events.0.at=1250ms",
                "duration=2s")
            .runs();
    board.atMost(
        "outage after a carrier break in xhaul",
        20,
        "ms",
        runs.stream().map(run -> run.flows().get("probe").outageMs()).toList());
    board.note(
        "probes lost, one every 2 ms",
        "packets",
        runs.stream()
            .map(run -> run.flows().get("probe"))
            .map(probe -> probe.sent() - probe.received())
            .toList());
  }

  private void planning() {
    List<List<Double>> samples =
        IntStream.rangeClosed(1, 5)
            .mapToObj(
                seed -> Usage.inController("mode.xhaul.PlanningBenchmark", Integer.toString(seed)))
            .toList();
    board.atMost(
        "planning 50 transport and 50 edge nodes",
        2,
        "s",
        samples.stream().map(sample -> sample.get(0) / 1000).toList());
    board.atMost(
        "its peak memory",
        300,
        "MB",
        samples.stream().map(sample -> sample.get(1) * 1024 / 1e6).toList());
  }
}
