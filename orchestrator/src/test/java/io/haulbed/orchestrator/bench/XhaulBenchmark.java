package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.results.FlowResult;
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
    List<FlowResult> sparse = probes("10ms", 3);
    board.atMost(
        "outage after a carrier break in xhaul",
        20,
        "ms",
        sparse.stream().map(FlowResult::outageMs).toList());
    board.note("traffic lost to it", "ms", lostMs(sparse, 10));
    // At this interval ping spins, and takes one of the cores from the switches.
    List<FlowResult> dense = probes("2ms", 1);
    board.note(
        "the same, with a probe every 2 ms",
        "ms",
        dense.stream().map(FlowResult::outageMs).toList());
    board.note("traffic lost to that", "ms", lostMs(dense, 2));
  }

  private static List<Long> lostMs(List<FlowResult> probes, int intervalMs) {
    return probes.stream().map(probe -> (probe.sent() - probe.received()) * intervalMs).toList();
  }

  private List<FlowResult> probes(String interval, int repetitions) {
    return Haulbed.installed()
        .run(
            Installation.home().resolve("topologies/xhaul/2-failover.yaml"),
            scratch.resolve("failover-" + interval),
            "sweep.mode=[xhaul]",
            "sweep.link=[1-2, 2-3, 3-4, 4-5]",
            "repeat=" + repetitions,
            "events.0.at=1250ms",
            "duration=2s",
            "traffic.probe.interval=" + interval)
        .runs()
        .stream()
        .map(run -> run.flows().get("probe"))
        .toList();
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
