package io.haulbed.orchestrator.study;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.Quantiles;
import io.haulbed.orchestrator.scenario.RandomStreams;
import io.haulbed.orchestrator.scenario.Subscribers;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * The rules that a SODALITE node holds, and the OpenFlow that it receives, in the worst case
 * (section V).
 */
final class SignallingStudy implements Study {
  private static final Output SIGNALLING =
      new Output("signalling", Figure.Unit.BITS_PER_SECOND, Better.LOWER);
  private static final Output SHARE_ON = new Output("share-on", Figure.Unit.RATIO, Better.LOWER);
  private static final Output TIME_ON =
      new Output("time-on", Figure.Unit.MILLISECONDS, Better.HIGHER);
  private static final Output RULES = new Output("rules", Figure.Unit.COUNT, Better.LOWER);
  private static final Output RULES_P95 = new Output("rules-p95", Figure.Unit.COUNT, Better.LOWER);
  private static final Output RULES_P999 =
      new Output("rules-p999", Figure.Unit.COUNT, Better.LOWER);

  /** Three for each of its two flows. */
  private static final int RULES_PER_SUBSCRIBER = 6;

  private static final int DRAWS = 100_000;
  private static final int SYNTHETIC_COUNTS = 2000;

  @Override
  public String name() {
    return "signalling";
  }

  @Override
  public List<Output> outputs() {
    return List.of(SIGNALLING, SHARE_ON, TIME_ON, RULES, RULES_P95, RULES_P999);
  }

  @Override
  public boolean needsNetwork() {
    return false;
  }

  @Override
  public Function<Plan, Map<Output, Double>> configure(StudySettings keys) {
    Subscribers usual = Subscribers.BUSY_HOUR;
    int cells = keys.integer("cells", 1, 1000, 1);
    List<Double> measured = keys.column("trace", "active");
    double active =
        keys.number(
            "active",
            0.001,
            100_000,
            measured.stream().mapToDouble(Double::doubleValue).average().orElse(usual.active()));
    double deviation = keys.number("deviation", 0.001, 100_000, 6);
    Subscribers model =
        new Subscribers(
            keys.integer("per-cell", 1, 100_000, usual.perCell()),
            active,
            keys.number("bearers-per-hour", 0, 1e7, usual.bearersPerHour()));
    keys.require(active > 0, "trace", "has no active subscriber");
    keys.require(
        active < model.perCell(),
        "per-cell",
        "must be above the mean number of active subscribers");
    int onBytes = keys.integer("on-bytes", 0, 1_000_000, 620);
    int offBytes = keys.integer("off-bytes", 0, 1_000_000, 150);
    // Equation 5.
    double perCell =
        8.0
            * model.perCell()
            * ((1 - model.shareOn()) * model.onRate() * onBytes
                + model.shareOn() * model.offRate() * offBytes);
    return plan -> {
      double[] rules =
          rules(
              measured.isEmpty() ? synthetic(active, deviation) : measured,
              cells,
              RandomStreams.of(plan.seed(), "active subscribers"));
      return Map.of(
          SIGNALLING,
          cells * perCell,
          SHARE_ON,
          model.shareOn(),
          TIME_ON,
          1000 / model.offRate(),
          RULES,
          DoubleStream.of(rules).average().orElseThrow(),
          RULES_P95,
          Quantiles.of(rules, 0.95),
          RULES_P999,
          Quantiles.of(rules, 0.999));
    };
  }

  /** Evenly spaced quantiles of a gamma distribution, which stands in for an operator's counts. */
  private static List<Double> synthetic(double mean, double deviation) {
    GammaDistribution counts =
        GammaDistribution.of(mean * mean / (deviation * deviation), deviation * deviation / mean);
    return IntStream.range(0, SYNTHETIC_COUNTS)
        .mapToObj(i -> Math.rint(counts.inverseCumulativeProbability((i + 0.5) / SYNTHETIC_COUNTS)))
        .toList();
  }

  private static double[] rules(List<Double> counts, int cells, Random random) {
    double[] rules = new double[DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      for (int cell = 0; cell < cells; cell++) {
        rules[draw] += RULES_PER_SUBSCRIBER * counts.get(random.nextInt(counts.size()));
      }
    }
    return rules;
  }
}
