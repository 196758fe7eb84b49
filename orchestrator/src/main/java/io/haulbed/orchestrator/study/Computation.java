package io.haulbed.orchestrator.study;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.results.Figure;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A study with its settings read.
 *
 * @param check throws if they do not fit a plan
 */
public record Computation(
    Study study, Function<Plan, Map<Study.Output, Double>> function, Consumer<Plan> check) {
  public Map<String, Figure> figures(Plan plan) {
    Map<Study.Output, Double> values = function.apply(plan);
    Map<String, Figure> figures = new LinkedHashMap<>();
    for (Study.Output output : study.outputs()) {
      Double value = values.get(output);
      if (value != null && Double.isFinite(value)) {
        figures.put(output.name(), new Figure(value, output.unit()));
      }
    }
    return figures;
  }
}
