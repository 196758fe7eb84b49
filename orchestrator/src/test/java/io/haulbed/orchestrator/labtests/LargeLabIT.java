package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a large lab switches share daemons, and must still behave as separate ones. */
class LargeLabIT {
  @TempDir Path folder;

  @Test
  void switchesThatShareADaemonAreUsedAndStoppedSingly() throws IOException {
    try (LiveLab lab = Labs.HAULBED.up(Labs.write(folder, "topology: {ring: 34}"))) {
      assertThat(lab.exec("s2", "ovs-vsctl", "list-br").orThrow().lines())
          .containsExactly("s1", "s2", "s3", "s4");
      assertThat(Labs.feed(Labs.HAULBED.process("shell", lab.name()).start(), "net\n").orThrow())
          .contains("s2:eth1-2");
      Labs.awaitPing(lab, "h2", "h3");
      assertThat(lab.flows("s2")).contains("02:00:0a:00:00:03");
      assertThat(lab.flows("s4")).doesNotContain("02:00:0a:00:00:03");
      Path pcap = folder.resolve("link.pcap");
      Process capture =
          Labs.HAULBED
              .process("capture", lab.name(), "s2", "s1")
              .redirectOutput(pcap.toFile())
              .start();
      await()
          .until(
              () ->
                  Labs.pings(lab, "h1", "h2")
                      && Files.size(pcap) > 24
                      && Labs.count(pcap, "icmp") > 0);
      capture.destroy();

      Labs.feed(Labs.HAULBED.process("shell", lab.name()).start(), "stop s2\n").orThrow();
      await()
          .until(
              () -> lab.exec("s1", "ovs-vsctl", "list-br").orThrow().strip().equals("s1\ns3\ns4"));
      Labs.awaitPing(lab, "h1", "h3");
      Labs.feed(Labs.HAULBED.process("shell", lab.name()).start(), "start s2\n").orThrow();
      Labs.awaitPing(lab, "h2", "h1");
    }
  }

  @Test
  void aRunTracesPathsAndHealsAcrossThem() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
            topology: {grid: 6x6}
            traffic: {probe: {type: ping, from: h1, to: h4, interval: 20ms, for: 4s}}
            events: [{at: 1s, stop: s3}]
            """);
    List<PathSample> paths = Labs.series(folder).paths().get("probe");
    assertThat(paths.get(paths.size() - 1).nodes())
        .startsWith("h1", "s1")
        .endsWith("s4", "h4")
        .doesNotContain("s3")
        .hasSize(8);
    assertThat(Labs.entries(run, "switch-lost")).hasSize(1);
    assertThat(run.flows().get("probe").lossRatio()).isLessThan(0.5);
  }
}
