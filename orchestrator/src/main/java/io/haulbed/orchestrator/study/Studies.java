package io.haulbed.orchestrator.study;

import java.util.List;
import java.util.Optional;

/** The studies that a scenario can name. */
public final class Studies {
  public static final List<Study> ALL =
      List.of(
          new PathsStudy(),
          new AdmissionStudy(),
          new SignallingStudy(),
          new TunnelEntriesStudy(),
          new EgressStudy(),
          new HandoverStudy());

  private Studies() {}

  public static Optional<Study.Output> output(String figure) {
    return ALL.stream()
        .flatMap(study -> study.outputs().stream())
        .filter(output -> output.name().equals(figure))
        .findFirst();
  }
}
