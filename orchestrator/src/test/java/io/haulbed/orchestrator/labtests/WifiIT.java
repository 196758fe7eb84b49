package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.haulbed.orchestrator.lab.mininet.Python;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.results.TelemetrySample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Every link between switches is a radio link here. */
@Tag("wifi")
class WifiIT extends Conformance {
  @BeforeEach
  void needsMininetWifiAndItsDriver() throws IOException {
    assumeTrue(
        Labs.shell("\"$1\" -B -c 'import mn_wifi'", Python.program()).status() == 0,
        Python.program() + " has no Mininet-WiFi");
    assumeTrue(Files.exists(Path.of("/sys/module/mac80211_hwsim")), "mac80211_hwsim is not loaded");
  }

  @Override
  List<String> flags() {
    return List.of("--backend", "mininet-wifi", "--set", "defaults.link.channel=36");
  }

  @Override
  void assertMade(RunResult run) {
    assertThat(run.backend()).isEqualTo("mininet-wifi");
  }

  @Override
  String hostState() throws IOException {
    return super.hostState()
        + Labs.shell("ls /sys/class/mac80211_hwsim; iw reg get; sysctl fs.file-max").orThrow();
  }

  @Test
  void meshTeReadsTheDriverAndRoutesAroundABreak() throws IOException {
    RunResult run =
        play(
            """
            duration: 8s
            control: {mode: mesh-te, sample-period: 1s, poll: 1s}
            nodes:
              h1: host
              h2: host
              a: {kind: switch, position: [0m, 0m], radios: [36, 11]}
              b: {kind: switch, position: [100m, 0m], radios: [36, 11]}
              a-relay-with-a-long-name: {kind: switch, position: [50m, 50m], radios: [36]}
            links:
              - {endpoints: [h1, a], mtu: 4000}
              - {endpoints: [h2, b], mtu: 4000}
              - {endpoints: [a, b], channel: 11, mtu: 4000}
            traffic:
              data: {type: udp, from: h1, to: h2, rate: 1Mbit, size: 1472}
              jumbo: {type: udp, from: h2, to: h1, rate: 200kbit, size: 3900, for: 2s}
            events:
              - {at: 3s, break: [a, b]}
              - {at: 7s, exec: a-relay-with-a-long-name, command: 'iw dev sta+3-mp0 station dump >stations.txt'}
            """);

    assertThat(run.flows().get("jumbo").lossRatio()).isZero();
    assertThat(run.flows().get("data").throughputBps()).isGreaterThan(750_000);
    Series series = Labs.series(folder);
    assertThat(series.paths().get("data"))
        .extracting(PathSample::nodes)
        .startsWith(List.of("h1", "a", "b", "h2"))
        .endsWith(List.of("h1", "a", "a-relay-with-a-long-name", "b", "h2"));
    // By mac80211's own count, the relay took the flow's 85 frames a second off the air.
    assertThat(
            Pattern.compile("rx bytes:\\s+(\\d+)")
                .matcher(Files.readString(folder.resolve("stations.txt")))
                .results()
                .map(match -> Long.valueOf(match.group(1))))
        .anyMatch(bytes -> bytes > 250_000);

    List<TelemetrySample> samples = series.telemetry().get("a");
    TelemetrySample last = samples.get(samples.size() - 1);
    assertThat(last.ports())
        .filteredOn(port -> port.channel() != null)
        .allSatisfy(
            port -> {
              assertThat(port.signalDbm()).isNegative();
              assertThat(port.txPhyBps()).isPositive();
              assertThat(port.rxPhyBps()).isPositive();
            })
        .extracting(port -> port.port() + " on " + port.channel())
        .containsExactly("2 on 11", "3 on 36");
    // This driver keeps no survey, and the radio model must not stand in for it.
    assertThat(last.radios()).hasSize(2).allMatch(radio -> radio.occupancy() == null);
    assertThat(series.radios()).isEmpty();
    assertThat(Files.readString(folder.resolve("out/runs/0001/plan.json")))
        .contains("driver's rate")
        .doesNotContain("dBm");
  }
}
