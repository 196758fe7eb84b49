package io.haulbed.orchestrator.fidelity;

import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.results.CpuSample;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RadioSeries;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What the monitor saw during a run.
 *
 * @param saturatedParts for each part that forwards on one thread, how long it filled its core
 * @param machineDrops by the place
 * @param hostFrames how many frames the hosts sent
 */
public record Observations(
    Map<String, LinkSeries> links,
    Map<String, List<PathSample>> paths,
    List<CpuSample> cpu,
    List<RadioSeries> radios,
    Map<String, Duration> saturatedParts,
    Map<String, Long> machineDrops,
    long hostFrames,
    Gauges.Punctuality punctuality) {
  public static final Observations NONE =
      new Observations(
          Map.of(),
          Map.of(),
          List.of(),
          List.of(),
          Map.of(),
          Map.of(),
          0,
          new Gauges.Punctuality(0, 0));
}
