package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.plan.Planner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OriginTest {
  @TempDir Path folder;
  @TempDir Path elsewhere;

  /** Deletes the scenario's files, and plans its copy from another folder. */
  private void assertCopied(String yaml, String... settings) throws IOException {
    Path file = Files.writeString(folder.resolve("lab.yaml"), yaml);
    Origin origin =
        ScenarioSource.of(file).origin(Stream.of(settings).map(Setting::parse).toList());
    try (Stream<Path> files = Files.list(folder)) {
      files.forEach(each -> assertThat(each.toFile().delete()).isTrue());
    }
    Path copy = Files.writeString(elsewhere.resolve("copy.yaml"), Origin.yaml(origin.network()));

    Plan before = Planner.plan(origin.scenario());
    Plan after = Planner.plan(ScenarioSource.of(copy).scenario(List.of()));
    assertThat(after.links()).isEqualTo(before.links());
    assertThat(PlanJson.of(after).path("control")).isEqualTo(PlanJson.of(before).path("control"));
    assertThat(after.hosts()).isEqualTo(before.hosts());
    assertThat(after.seed()).isEqualTo(before.seed());
    assertThat(after.events()).isEmpty();
  }

  @Test
  void overridesAndProfilesAreWrittenOut() throws IOException {
    Files.writeString(folder.resolve("own.yaml"), "{delay: 3ms, queue: 9, reverse: {loss: 2%}}");
    assertCopied(
        """
        topology: {random: {switches: 6, links: 9}}
        defaults: {link: {profile: own.yaml, burst-loss: {enter: 1%, leave: 20%}}}
        nodes: {"null": {kind: host, mac: 52:54:00:12:34:56}, "010": host}
        links: [{endpoints: ["null", "010"], profile: lte, forward: {rate: 1Mbit}}]
        events: [{at: 1s, stop: s1}]
        """,
        "seed=-77", "control.mode=hybrid", "defaults.link.jitter=1ms");
  }

  @Test
  void anImportBecomesNodesAndLinks() throws IOException {
    Files.writeString(
        folder.resolve("net.gml"),
        "graph [ node [ id 0 ] node [ id 1 ] edge [ source 1 target 0 LinkSpeedRaw 5000000.0 ] edge [ source 0 target 1 ] ]");
    assertCopied(
        """
        topology: {import: net.gml}
        defaults: {link: {delay: 2ms}}
        nodes: {h2: {ip: 10.0.9.9}}
        """);
  }

  @Test
  void radioLinksAreDerivedAgain() throws IOException {
    assertCopied("topology: {street-grid: {switches: 6}}", "seed=3");
  }
}
