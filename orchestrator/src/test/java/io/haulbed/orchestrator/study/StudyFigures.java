package io.haulbed.orchestrator.study;

import io.haulbed.orchestrator.reader.Scenarios;
import io.haulbed.orchestrator.reader.Trial;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;

/** Computes a scenario's study, for its first repetition. */
final class StudyFigures {
  private StudyFigures() {}

  static Map<String, Double> of(Path folder, String yaml, String... settings) {
    Trial trial =
        new Scenarios(folder).experiment(yaml, false, settings).variants().get(0).trial(1);
    return trial.study().figures(trial.plan()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, figure -> figure.getValue().value()));
  }
}
