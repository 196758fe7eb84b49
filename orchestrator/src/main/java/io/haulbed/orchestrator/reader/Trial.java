package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.scenario.Flow;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.study.Computation;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one run does.
 *
 * @param study what it computes; null if it builds a lab
 */
public record Trial(Scenario scenario, Plan plan, @Nullable Computation study, Origin origin) {
  /** The units of the figures that it can give, by the names of {@link RunResult#allFigures()}. */
  Map<String, Figure.Unit> figures() {
    Map<String, Figure.Unit> figures = new LinkedHashMap<>();
    if (study != null) {
      study.study().outputs().forEach(output -> figures.put(output.name(), output.unit()));
      return figures;
    }
    scenario
        .control()
        .tallies()
        .forEach(tally -> figures.put(tally.figure(), Figure.Unit.of(tally.unit())));
    scenario.measures().forEach(each -> figures.put(each.name(), Figure.Unit.of(each.unit())));
    for (Flow flow : scenario.flows()) {
      for (Metric metric : Metric.values()) {
        if (metric.isMeasuredBy(flow.type())) {
          figures.put(flow.name() + "." + metric.key(), Figure.Unit.of(metric));
          if (Metric.OF_ALL_FLOWS.contains(metric)) {
            figures.put(metric.key(), Figure.Unit.of(metric));
          }
        }
      }
    }
    return figures;
  }

  /** How much there was to read and plan. */
  int size() {
    return plan.nodes().size() + plan.links().size() + plan.flows().size() + plan.events().size();
  }
}
