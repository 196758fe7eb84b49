package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.results.TelemetrySample;
import io.haulbed.orchestrator.results.TimelineEntry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeshTeIT {
  private static final String FAST =
      "control: {mode: mesh-te, sample-period: 250ms, poll: 500ms, average-samples: 4}\n";

  @TempDir Path folder;

  private static List<Map<String, Object>> moves(RunResult run) {
    return Labs.entries(run, "decision").stream()
        .map(TimelineEntry::details)
        .filter(details -> details.get("moved").equals(true))
        .toList();
  }

  @Test
  void aFlowLeavesAJammedChannelByAnotherGatewayAndLosesNothing() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            FAST
                + """
                duration: 8s
                nodes: {h1: host, h2: host, edge: switch, g1: switch, g2: switch, core: switch}
                links:
                  - {endpoints: [h1, edge]}
                  - {endpoints: [h2, core]}
                  - {endpoints: [edge, g1], channel: 48, phy-rate: 65Mbit, signal: -61dBm}
                  - {endpoints: [edge, g2], channel: 11, phy-rate: 39Mbit}
                  - {endpoints: [g1, core]}
                  - {endpoints: [g2, core]}
                traffic:
                  data: {type: udp, from: h1, to: h2, rate: 3Mbit}
                events:
                  - {at: 2500ms, interferer-on: jammer, channel: 48, load: 40%, near: [g1, edge]}
                """);

    assertThat(moves(run))
        .filteredOn(move -> "data".equals(move.get("flow")))
        .singleElement()
        .satisfies(
            move -> {
              assertThat(move)
                  .containsEntry("policy", "load")
                  .containsEntry("old_path", List.of("edge", "g1", "core"))
                  .containsEntry("path", List.of("edge", "g2", "core"));
              assertThat((String) move.get("reason")).contains("channel 48").doesNotContain("{");
            });
    assertThat(run.flows().get("data").lossRatio()).isZero();
    Series series = Labs.series(folder);
    assertThat(series.paths().get("data"))
        .last()
        .satisfies(path -> assertThat(path.nodes()).contains("g2"));

    List<TelemetrySample> early =
        series.telemetry().get("g1").stream()
            .filter(sample -> sample.atMs() > 700 && sample.atMs() < 2000)
            .toList();
    // 259 datagrams a second are on the air for 268 microseconds each.
    assertThat(
            early.stream()
                .mapToDouble(sample -> sample.radios().get(0).occupancy())
                .average()
                .orElseThrow())
        .isCloseTo(0.0694, withinPercentage(20));
    TelemetrySample.PortReading port =
        early.get(0).ports().stream().filter(each -> each.port() == 1).findFirst().orElseThrow();
    assertThat(List.<Number>of(port.channel(), port.signalDbm(), port.txPhyBps()))
        .containsExactly(48, -61.0, 65_000_000L);
    assertThat(port.rxBps()).isPositive();
  }

  @Test
  void onlyTheLoadedRelayReportsItsWorkAndTheFlowStaysAwayFromIt() {
    RunResult run =
        Labs.run(
            folder,
            """
            duration: 11s
            topology: {ring: 4}
            control: {mode: mesh-te, sample-period: 250ms, poll: 500ms, average-samples: 4, cpu-threshold: 30%}
            traffic:
              data: {type: udp, from: h1, to: h3, rate: 500kbit}
            events:
              - {at: 2s, cpu-load: s2, for: 5s}
            measure:
              before: {cpu: s2, until: 1500ms}
              loaded: {cpu: s2, from: 3s, until: 6500ms}
              other: {cpu: s4, from: 3s, until: 6500ms}
              after: {cpu: s2, from: 8s}
              avoided: {throughput: [s1, s4], from: 9s}
            """);

    assertThat(run.figures().get("loaded").value()).isGreaterThan(0.3);
    assertThat(Stream.of("before", "other", "after").map(name -> run.figures().get(name).value()))
        .allMatch(load -> load < 0.2);
    assertThat(moves(run))
        .filteredOn(move -> "data".equals(move.get("flow")))
        .singleElement()
        .satisfies(move -> assertThat(move).containsEntry("policy", "cpu"));
    assertThat(run.figures().get("avoided").value()).isGreaterThan(400_000);
    assertThat(run.flows().get("data").lossRatio()).isZero();
  }

  @Test
  void aStreetGridCarriesTrafficThroughABreakAndRestartsOfItsDaemons() {
    RunResult run =
        Labs.run(
            folder,
            FAST
                + """
                duration: 10s
                topology: {street-grid: {switches: 5}}
                traffic:
                  bulk: {type: tcp, from: h1, to: h5, rate: 2Mbit}
                  probe: {type: ping, from: h5, to: server, interval: 20ms}
                  late: {type: udp, from: h3, to: server, start: 8s}
                events:
                  - {at: 1s, radio-off: s5, channel: 36}
                  - {at: 2s, stop: agents}
                  - {at: 2s, stop: controller}
                  - {at: 3s, start: agents}
                  - {at: 3s, start: controller}
                """);

    assertThat(run.flows().get("probe").outageMs()).isLessThan(1000);
    assertThat(run.flows().get("bulk").throughputBps()).isGreaterThan(1_700_000);
    assertThat(run.flows().get("late").lossRatio()).isZero();
  }
}
