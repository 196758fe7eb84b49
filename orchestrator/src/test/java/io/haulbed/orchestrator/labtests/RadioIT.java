package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected rates are 802.11 arithmetic for iperf3's 1448-byte datagrams, worked by hand. */
class RadioIT {
  /** At 13 Mbit/s a datagram takes 101.5 + 36 + 936 + 16 + 32 microseconds. */
  private static final double AT_13 = 8 * 1448 / 1121.5e-6;

  /** At 6.5 Mbit/s it takes 101.5 + 36 + 1868 + 16 + 44. */
  private static final double AT_6_5 = 8 * 1448 / 2065.5e-6;

  @TempDir Path folder;

  private static void assertFigure(RunResult run, String figure, double expected) {
    assertThat(run.allFigures().get(figure).value())
        .as(figure)
        .isCloseTo(expected, withinPercentage(10));
  }

  /** Links count whole frames of 1490 bytes. */
  private static double framed(double payloadRate) {
    return payloadRate * 1490 / 1448;
  }

  @ParameterizedTest
  @ValueSource(strings = {"sdn", "ospf"})
  void linksOnOneChannelShareItsAirtime(String mode) {
    RunResult run =
        Labs.run(
            folder,
            """
            duration: 8s
            topology: {linear: 4}
            control: {mode: %s}
            defaults: {link: {channel: 36, phy-rate: 13Mbit}}
            links: [{name: s2--s3, channel: 48, phy-rate: 6.5Mbit}]
            traffic:
              a: {type: udp, from: h1, to: h2, rate: 12Mbit}
              b: {type: udp, from: h3, to: h4, rate: 12Mbit, start: 2s, for: 4s}
              c: {type: udp, from: h2, to: h3, rate: 7Mbit, start: 2s, for: 2s}
            events:
              - {at: 4s, impair: [s3, s4], phy-rate: 6.5Mbit}
              - {at: 6s, interferer-on: oven, channel: 36, load: 40%%}
            measure:
              alone: {throughput: [s1, s2], from: 600ms, until: 1500ms}
              half-a: {throughput: [s1, s2], from: 2600ms, until: 3500ms}
              half-b: {throughput: [s3, s4], from: 2600ms, until: 3500ms}
              other: {throughput: [s2, s3], from: 2600ms, until: 3500ms}
              dragged: {throughput: [s1, s2], from: 4600ms, until: 5500ms}
              jammed: {throughput: [s1, s2], from: 7100ms}
              busy: {occupancy: s2, channel: 36, from: 600ms, until: 1500ms}
              quiet: {occupancy: s2, channel: 48, from: 5s}
            """
                .formatted(mode));

    assertFigure(run, "alone", framed(AT_13));
    assertFigure(run, "half-a", framed(AT_13 / 2));
    assertFigure(run, "half-b", framed(AT_13 / 2));
    assertFigure(run, "other", framed(AT_6_5));
    assertFigure(run, "dragged", framed(1 / (1 / AT_13 + 1 / AT_6_5)));
    assertFigure(run, "jammed", framed(0.6 * AT_13));
    assertFigure(run, "busy", 1020 / 1121.5);
    assertThat(run.figures().get("quiet").value()).isLessThan(0.01);
  }

  @Test
  void aRadioLinkKeepsItsOtherValues() {
    RunResult run =
        Labs.run(
            folder,
            """
            duration: 3s
            nodes: {h1: host, h2: host}
            links: [{endpoints: [h1, h2], channel: 1, delay: 10ms, forward: {loss: 20%}}]
            traffic:
              data: {type: udp, from: h1, to: h2, rate: 4Mbit}
              probe: {type: ping, from: h2, to: h1, interval: 20ms}
            """);

    FlowResult data = run.flows().get("data");
    Labs.assertBinomial(data.lossRatio(), data.sent(), 0.2);
    assertThat(run.flows().get("probe").rttMinMs()).isBetween(20.3, 24.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sdn", "ospf"})
  void trafficFollowsAMovingNodeAndLeavesARadioThatIsOff(String mode) throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
            duration: 9s
            nodes:
              a: {kind: switch, position: [0, 0], radios: [36, 48]}
              b: {kind: switch, position: [150, 0], radios: [36, 48]}
              car: {kind: switch, position: [-100, 0], radios: 36}
              h1: host
              h2: host
            links: [{endpoints: [h1, a]}, {endpoints: [h2, car]}]
            control: {mode: %s, ospf: {hello: 1s}}
            traffic:
              probe: {type: ping, from: h1, to: h2, interval: 20ms}
              late: {type: ping, from: h1, to: h2, interval: 20ms, start: 8s}
            events:
              - {at: 0s, move: car, waypoints: [[300m, 0m]], speed: 80m/s}
              - {at: 6s, radio-off: a, channel: 36}
            """
                .formatted(mode));

    assertThat(Labs.entries(run, "in-range"))
        .singleElement()
        .satisfies(
            entry -> assertThat(entry.details()).containsEntry("names", List.of("b--car-ch36")));
    assertThat(Labs.entries(run, "out-of-range")).hasSize(1);
    // The car ends 150 m from b, while its link to a has its own values.
    assertThat(Labs.entries(run, "impair"))
        .filteredOn(entry -> entry.details().get("names").equals(List.of("b--car-ch36")))
        .last()
        .satisfies(
            entry ->
                assertThat(entry.details())
                    .containsEntry("set", Map.of("phy-rate", "40.5Mbit", "signal", "-83dBm")));
    List<PathSample> paths = Labs.series(folder).paths().get("probe");
    assertThat(paths.get(0).links()).contains("a--car-ch36");
    assertThat(paths.get(paths.size() - 1).links()).contains("a--b-ch48", "b--car-ch36");
    assertThat(run.flows().get("late").lossRatio()).isZero();
  }

  @Test
  void aLinkThatIsNotInRangeYetShowsNoCarrier() {
    String yaml =
        """
      nodes:
        a: {kind: switch, position: [0, 0], radios: 36}
        b: {kind: switch, position: [900, 0], radios: 36}
      events: [{at: 1s, move: b, waypoints: [[50, 0]], speed: 100m/s}]
      """;
    try (LiveLab lab = Labs.HAULBED.up(Labs.write(folder, yaml))) {
      assertThat(lab.inspect().at("/links/0/state").asText()).isEqualTo("no-carrier");
    }
  }

  @Test
  void aLiveLinkTakesANewPhyRateAndACableRefusesOne() {
    try (LiveLab lab =
        Labs.HAULBED.up(
            Labs.write(folder, "topology: {linear: 2}\ndefaults: {link: {channel: 6}}"))) {
      lab.impair("s1", "s2", "phy-rate=1Mbit");

      // A ping's 98 bytes take 1.2 ms each way at that rate.
      assertThat(Labs.roundTripMs(lab, "h1", "h2")).isBetween(2.4, 6.0);
      assertThat(lab.inspect().at("/links/2/forward/phy-rate").asText()).isEqualTo("1Mbit");
      Output refused =
          Labs.HAULBED.command("link", lab.name(), "h1", "s1", "set", "phy-rate=6Mbit");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.stderr()).contains("h1--s1 has no channel");
    }
  }
}
