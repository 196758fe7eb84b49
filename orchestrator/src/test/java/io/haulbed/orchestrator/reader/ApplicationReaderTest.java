package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.scenario.Application;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApplicationReaderTest {
  private static final String PAIR = "topology: {linear: 2}\n";

  @TempDir Path folder;

  @Test
  void valuesStayAsTheyAreWritten() {
    Plan plan =
        new Scenarios(folder)
            .plan(PAIR + "nodes: {h1: {image: 'a/b:1', command: [-p, 010], environment: {A: no}}}");

    assertThat(plan.hosts())
        .extracting(PlannedHost::application)
        .containsExactly(new Application("a/b:1", List.of("-p", "010"), Map.of("A", "no")), null);
  }

  @Test
  void theImagesOfAllVariantsAreKnown() {
    Experiment experiment =
        new Scenarios(folder)
            .experiment(PAIR + "duration: 1s\nsweep: {nodes.h1.image: [old, new]}", false);

    assertThat(experiment.file().sources().images()).containsExactlyInAnyOrder("old", "new");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          s1: {image: a}                          | is for hosts
          h1: {command: [a]}                      | needs an 'image'
          h1: {image: 'a b'}                      | an image's name
          h1: {image: a/../b}                     | an image's name
          h1: {image: a, environment: {A=B: c}}   | a variable's name
          h1: {image: a, environment: {A: [b]}}   | must be text
          """)
  void badKeysAreRefused(String node, String message) {
    assertThat(new Scenarios(folder).problem(PAIR + "nodes: {" + node + "}")).contains(message);
  }
}
