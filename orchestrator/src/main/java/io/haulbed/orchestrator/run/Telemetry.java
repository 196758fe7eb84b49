package io.haulbed.orchestrator.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.NodeReport;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.TelemetrySample;
import io.haulbed.orchestrator.traffic.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Puts the agents' reports on a run's clock. */
final class Telemetry {
  private Telemetry() {}

  /** The samples whose intervals reach into the run, by node. */
  static Map<String, List<TelemetrySample>> series(
      List<NodeReport> reports, Clock clock, Duration until) {
    Map<String, List<TelemetrySample>> series = new TreeMap<>();
    for (NodeReport report : reports) {
      long endMs = clock.at(report.nanos()).toMillis();
      long startMs = Math.max(0, endMs - report.forMs());
      if (endMs > startMs && startMs < until.toMillis()) {
        series
            .computeIfAbsent(report.node(), any -> new ArrayList<>())
            .add(sample(report, startMs, endMs - startMs));
      }
    }
    return series;
  }

  private static TelemetrySample sample(NodeReport report, long atMs, long forMs) {
    try {
      ObjectNode json = (ObjectNode) Json.MAPPER.readTree(report.json());
      json.retain("cpu", "cpu_average", "radios", "ports").put("at_ms", atMs).put("for_ms", forMs);
      return Json.MAPPER.treeToValue(json, TelemetrySample.class);
    } catch (JsonProcessingException e) {
      throw new LabException("cannot read a report of " + report.node() + ": " + e.getMessage(), e);
    }
  }
}
