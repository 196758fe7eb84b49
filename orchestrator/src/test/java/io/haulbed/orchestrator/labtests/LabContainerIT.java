package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.LabContainer;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.WithLab;
import io.haulbed.orchestrator.container.LabImage;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;

@Tag("container")
class LabContainerIT {
  private static String images;

  @BeforeAll
  static void noteImages() throws IOException {
    images = Docker.docker("images", "--quiet");
  }

  @AfterAll
  static void nothingWasPulledAndNothingIsLeft() throws IOException {
    assertThat(Docker.docker("images", "--quiet")).isEqualTo(images);
    assertThat(containers()).isEmpty();
  }

  private static String containers() throws IOException {
    String session = "label=org.testcontainers.sessionId=" + DockerClientFactory.SESSION_ID;
    return Docker.docker("ps", "--all", "--quiet", "--filter", session);
  }

  @Test
  void theQuickstartPasses(@TempDir Path out) {
    Results results =
        LabContainer.run(Installation.home().resolve("topologies/quickstart.yaml"), out);

    assertThat(results.passed()).as("%s", results.runs().get(0)).isTrue();
    assertThat(results.runs().get(0).machine().container()).startsWith(LabImage.name());
  }

  @Test
  void hybridNodesFallBackAndRerouteWithNoController(@TempDir Path out) {
    RunResult run =
        LabContainer.run(
                Path.of(Labs.TRIANGLE),
                out,
                "duration=7s",
                "control={mode: hybrid, period: 1s, ospf: {hello: 1s}}",
                "traffic.probe={type: ping, from: h2, to: h3, interval: 20ms}",
                "events=[{at: 500ms, stop: controller}, {at: 4500ms, break: [s2, s3]}]")
            .runs()
            .get(0);

    assertThat(run.figures().get("fallbacks").value()).isEqualTo(3);
    assertThat(run.flows().get("probe").outageMs()).isLessThan(1000);
  }

  @Test
  @WithLab(value = Labs.PAIR, set = "defaults.link.delay=20ms", container = true)
  void theExtensionGivesALabInAContainer(LiveLab lab) throws IOException {
    assertThat(containers().lines()).hasSize(1);
    assertThat(Labs.roundTripMs(lab, "h1", "h2")).isGreaterThan(40);
    // Root on the host sees the lab's processes too, and must not take them for a second lab.
    assertThat(Labs.HAULBED.command("list").orThrow()).containsOnlyOnce(lab.name() + " ");
  }
}
