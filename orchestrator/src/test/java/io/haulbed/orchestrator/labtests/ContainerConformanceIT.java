package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.container.LabImage;
import io.haulbed.orchestrator.results.RunResult;
import java.util.List;
import org.junit.jupiter.api.Tag;

@Tag("container")
class ContainerConformanceIT extends Conformance {
  @Override
  List<String> flags() {
    return List.of("--container");
  }

  @Override
  void assertMade(RunResult run) {
    assertThat(run.machine().container()).startsWith(LabImage.name() + "@sha256:");
  }
}
