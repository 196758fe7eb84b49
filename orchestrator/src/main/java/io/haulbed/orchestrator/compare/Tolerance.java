package io.haulbed.orchestrator.compare;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.study.Studies;
import io.haulbed.orchestrator.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How much worse a figure may get before it matters.
 *
 * @param absolute a smaller change never counts, in the figure's unit
 * @param tested the share by which the mean must change, where a test finds the change significant
 * @param untested the share by which the best new run must be worse than the worst old one, which
 *     counts with no test
 */
record Tolerance(Study.Better better, double absolute, double tested, double untested) {
  private static final Study.Better HIGHER = Study.Better.HIGHER;
  private static final Study.Better LOWER = Study.Better.LOWER;

  /** Standard errors of a counted loss, and probes lost in a row, that chance can give. */
  private static final int CHANCE = 4;

  /** Empty for a figure of a study that this Haulbed does not have. */
  static Optional<Tolerance> of(String figure, List<RunResult> before, List<RunResult> after) {
    if (before.get(0).playedMs() == null && before.get(0).flows().isEmpty()) {
      return Studies.output(figure).map(output -> new Tolerance(output.better(), 0, 0.01, 0.05));
    }
    int dot = figure.lastIndexOf('.');
    String flow = figure.substring(0, Math.max(0, dot));
    Optional<Metric> known = Metric.withKey(figure.substring(dot + 1));
    return (known.isEmpty() && isTime(figure, before) ? Optional.of(Metric.OUTAGE) : known)
        .map(metric -> of(metric, flows(before, flow), flows(after, flow)));
  }

  /** A mode's or a measure's own time, such as an outage or a reroute's. */
  static boolean isTime(String figure, List<RunResult> runs) {
    return Metric.withKey(figure).isEmpty()
        && runs.stream()
            .filter(run -> run.playedMs() != null && !run.flows().isEmpty())
            .map(run -> run.figures().get(figure))
            .anyMatch(value -> value != null && value.unit() == Figure.Unit.MILLISECONDS);
  }

  private static Tolerance of(
      Metric metric, List<List<FlowResult>> before, List<List<FlowResult>> after) {
    return switch (metric) {
      case THROUGHPUT -> new Tolerance(HIGHER, 1000, 0.05, 0.25);
      case RTT, RTT_MIN, RTT_P50 -> new Tolerance(LOWER, 1, 0.1, 0.4);
      case RTT_P95, RTT_P99, RTT_MAX -> new Tolerance(LOWER, 50, 0.5, 2);
      case JITTER -> new Tolerance(LOWER, 5, 0.5, 2);
      case RETRANSMISSIONS -> new Tolerance(LOWER, 100, 0.5, 2);
      case LOSS ->
          new Tolerance(LOWER, Math.max(0.01, CHANCE * lossError(before, after)), 0.1, 0.25);
      case OUTAGE -> new Tolerance(LOWER, Math.max(100, CHANCE * probeIntervalMs(before)), 0.25, 1);
    };
  }

  /** The results of each flow that a figure covers: one, or all if the name is empty. */
  private static List<List<FlowResult>> flows(List<RunResult> runs, String name) {
    Map<String, List<FlowResult>> flows = new TreeMap<>();
    for (RunResult run : runs) {
      run.flows()
          .forEach(
              (key, flow) -> {
                if ((name.isEmpty() || name.equals(key))
                    && flow.sent() != null
                    && flow.lossRatio() != null) {
                  flows.computeIfAbsent(key, any -> new ArrayList<>()).add(flow);
                }
              });
    }
    return List.copyOf(flows.values());
  }

  /** The standard error of the difference between two counted losses. */
  private static double lossError(List<List<FlowResult>> before, List<List<FlowResult>> after) {
    double loss =
        Stream.concat(before.stream(), after.stream())
            .flatMap(List::stream)
            .mapToDouble(flow -> requireNonNull(flow.lossRatio()))
            .average()
            .orElse(0);
    return Math.sqrt(loss * (1 - loss) * (1 / fewestSent(before) + 1 / fewestSent(after)));
  }

  private static double fewestSent(List<List<FlowResult>> flows) {
    return Math.max(
        1,
        flows.stream()
            .mapToDouble(runs -> runs.stream().mapToDouble(Tolerance::sent).sum())
            .min()
            .orElse(1));
  }

  private static double probeIntervalMs(List<List<FlowResult>> flows) {
    return flows.stream()
        .flatMap(List::stream)
        .filter(flow -> flow.outageMs() != null)
        .mapToDouble(flow -> (double) flow.forMs() / Math.max(1, sent(flow)))
        .max()
        .orElse(0);
  }

  private static double sent(FlowResult flow) {
    return requireNonNull(flow.sent()).doubleValue();
  }
}
