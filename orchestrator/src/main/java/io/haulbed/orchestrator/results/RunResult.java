package io.haulbed.orchestrator.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.haulbed.orchestrator.scenario.Metric;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One run of a scenario.
 *
 * @param number its place in the campaign, from 1
 * @param error why the run failed
 * @param passed whether it played to its end and met every expectation
 * @param folder where its raw output is, relative to the results
 * @param started when it began, in ISO 8601
 * @param playedMs how long the clock ran; null for a study, which has no lab
 * @param figures those that belong to no one flow: {@code throughput} and {@code rtt} over all
 *     flows, or a study's
 */
public record RunResult(
    int number,
    Map<String, String> params,
    int repetition,
    long seed,
    Status status,
    @Nullable String error,
    boolean passed,
    String folder,
    String started,
    Machine machine,
    @Nullable String backend,
    @Nullable String datapath,
    @Nullable String impairment,
    @Nullable Long playedMs,
    Map<String, FlowResult> flows,
    Map<String, Figure> figures,
    List<Verdict> expectations,
    List<TimelineEntry> timeline,
    Fidelity fidelity) {

  /** How a run ended. */
  public enum Status {
    @JsonProperty("ok")
    OK,
    @JsonProperty("failed")
    FAILED,
    @JsonProperty("interrupted")
    INTERRUPTED
  }

  /** Every measured figure: the run's own, and each flow's as {@code flow.metric}. */
  public Map<String, Figure> allFigures() {
    Map<String, Figure> all = new LinkedHashMap<>(figures);
    flows.forEach(
        (name, flow) -> {
          for (Metric metric : Metric.values()) {
            Number value = flow.figure(metric);
            if (value != null) {
              all.put(
                  name + "." + metric.key(),
                  new Figure(value.doubleValue(), Figure.Unit.of(metric)));
            }
          }
        });
    return all;
  }
}
