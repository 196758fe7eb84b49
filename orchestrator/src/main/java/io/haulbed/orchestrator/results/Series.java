package io.haulbed.orchestrator.results;

import java.util.List;
import java.util.Map;

/**
 * The content of a run's {@code series.json}: its figures over time.
 *
 * @param links by the link's name
 * @param paths by the flow's name; an entry for each change
 * @param telemetry by the node's name
 */
public record Series(
    Map<String, List<FlowSample>> flows,
    Map<String, LinkSeries> links,
    Map<String, List<PathSample>> paths,
    List<CpuSample> cpu,
    List<RadioSeries> radios,
    Map<String, List<TelemetrySample>> telemetry) {}
