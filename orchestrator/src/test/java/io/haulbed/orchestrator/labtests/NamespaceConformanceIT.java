package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.results.RunResult;
import java.util.List;

class NamespaceConformanceIT extends Conformance {
  @Override
  List<String> flags() {
    return List.of();
  }

  @Override
  void assertMade(RunResult run) {
    assertThat(run.backend()).isEqualTo("namespace");
  }
}
