package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.WithLab;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HybridIT {
  /** The paper's algorithm, on a faster clock. */
  private static final String FAST = "period: 1s, lldp-interval: 1s, ospf: {hello: 1s, dead: 10s}";

  @TempDir Path folder;

  private static List<String> modes(RunResult run, String node) {
    return Labs.entries(run, "mode").stream()
        .filter(entry -> entry.details().get("node").equals(node))
        .map(entry -> (String) entry.details().get("mode"))
        .toList();
  }

  private static double meanCplr(RunResult run, String node, long fromMs) {
    return Labs.entries(run, "cplr").stream()
        .filter(entry -> entry.details().get("node").equals(node) && entry.atMs() >= fromMs)
        .mapToDouble(entry -> ((Number) entry.details().get("cplr")).doubleValue())
        .average()
        .orElseThrow();
  }

  private long captured(String file, String filter) throws IOException {
    return Labs.count(folder.resolve("out/runs/0001/captures").resolve(file), filter);
  }

  /** A twin that asked for ARP would get no answer, while OSPF saw nothing wrong. */
  @Test
  void noTrunksTwinUsesArpAtTheStartOrAfterABreak() {
    Path scenario =
        Labs.write(folder, "topology: {random: {switches: 8, links: 28}}\ncontrol: {mode: hybrid}");
    try (LiveLab lab = Labs.HAULBED.up(scenario)) {
      lab.breakLink("s1", "s2");
      lab.restoreLink("s1", "s2");
      String devices =
          lab.exec("controller", "ip", "-all", "netns", "exec", "ip", "-brief", "link").orThrow();

      assertThat(devices.lines().filter(line -> line.matches("vi[2-8] .*")))
          .hasSize(56)
          .allMatch(line -> line.contains("NOARP"));
    }
  }

  @Test
  void nodesFallBackWhenTheControllerDiesAndReturnWithIt() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 14s
        topology: {ring: 4}
        control: {mode: hybrid, %s}
        traffic:
          probe: {type: ping, from: h2, to: h3, interval: 20ms}
          bulk: {type: tcp, from: h3, to: h1, rate: 5Mbit}
          fresh: {type: ping, from: h4, to: h2, interval: 20ms, start: 4s, for: 2s}
        events:
          - {at: 1s, stop: controller}
          - {at: 4500ms, break: [s2, s3]}
          - {at: 6s, start: controller}
        capture: [[s3, s4]]
        """
                .formatted(FAST));

    for (String node : List.of("s1", "s2", "s3", "s4")) {
      assertThat(modes(run, node)).as(node).containsExactly("distributed", "centralized");
    }
    assertThat(Labs.entries(run, "cplr"))
        .anyMatch(entry -> entry.details().get("cplr").equals(1.0));
    assertThat(run.flows().get("probe").outageMs()).isLessThan(1000);
    assertThat(run.flows().get("bulk").throughputBps()).isGreaterThan(4_500_000);
    assertThat(
            List.of(run.figures().get("fallbacks").value(), run.figures().get("returns").value()))
        .containsOnly(4.0);
    assertThat(Labs.series(folder).paths().get("probe"))
        .extracting(path -> String.join(" ", path.nodes()))
        .contains("h2 s2 s3 h3", "h2 s2 s1 s4 s3 h3");
    assertThat(captured("s3--s4.pcap", "vlan and icmp")).isPositive();
    assertThat(captured("s3--s4.pcap", "tcp port 6653")).isPositive();
  }

  @Test
  void neighboursInDifferentModesDeliverWithoutLoops() throws IOException {
    // Once per channel, loss on s2's links puts s2 and s3 in distributed mode, between centralized
    // s1 and s4.
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 7s
        topology: {linear: 4}
        control: {mode: hybrid, loss-scope: channel, %s}
        traffic:
          through: {type: ping, from: h1, to: h4, interval: 20ms}
          into: {type: ping, from: h4, to: h3, interval: 20ms}
          out: {type: udp, from: h2, to: h4, rate: 1Mbit}
        events:
          - {at: 500ms, impair: [s1, s2], control-loss: 35%%}
          - {at: 500ms, impair: [s2, s3], control-loss: 35%%}
        capture: [[s2, s3]]
        """
                .formatted(FAST));

    assertThat(Stream.of("s1", "s2", "s3", "s4").map(node -> String.join("", modes(run, node))))
        .containsExactly("", "distributed", "distributed", "");
    assertThat(run.flows().values())
        .allSatisfy(flow -> assertThat(flow.lossRatio()).isLessThan(0.05));
    assertThat(captured("s2--s3.pcap", "vlan and icmp[0] = 8"))
        .as("no probe crosses twice")
        .isBetween(300L, 400L);
  }

  @ParameterizedTest
  @CsvSource({"link, 0.19, 0.271", "channel, 0.1, 0.1"})
  void controlLossSparesDataInBothReadings(String scope, double second, double third) {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 6s
        topology: {linear: 3}
        defaults: {link: {control-loss: 10%%}}
        control: {mode: hybrid, loss: 10%%, loss-scope: %s, cplr-max: 90%%, delta: 100, probes: 300, %s}
        traffic:
          data: {type: udp, from: h3, to: h1, rate: 1Mbit}
        """
                .formatted(scope, FAST));

    assertThat(run.flows().get("data").lossRatio()).isZero();
    assertThat(meanCplr(run, "s1", 2000)).isCloseTo(0.1, within(0.045));
    assertThat(meanCplr(run, "s2", 2000)).isCloseTo(second, within(0.05));
    assertThat(meanCplr(run, "s3", 2000)).isCloseTo(third, within(0.05));
  }

  @Test
  void aRestartedAgentAndSwitchTakeUpTheRealState() {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 17s
        topology: {linear: 2}
        control: {mode: hybrid, %s}
        traffic:
          probe: {type: ping, from: h1, to: h2, interval: 20ms, for: 8s}
          after: {type: ping, from: h1, to: h2, interval: 20ms, start: 16s}
        events:
          - {at: 0s, impair: controller, control-loss: 100%%}
          - {at: 3s, stop: agents}
          - {at: 4s, start: agents}
          - {at: 9s, stop: s2}
          - {at: 9500ms, start: s2}
        """
                .formatted(FAST));

    assertThat(modes(run, "s2")).containsExactly("distributed");
    assertThat(Labs.entries(run, "agent-ready"))
        .extracting(entry -> entry.details().get("mode"))
        .hasSizeGreaterThanOrEqualTo(3)
        .containsOnly("distributed");
    assertThat(run.flows().get("probe").lossRatio()).isLessThan(0.05);
    assertThat(run.flows().get("after").lossRatio()).isZero();
  }

  @Test
  void inBandSdnCrossesTheLinksAndHasNoFallback() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 6s
        topology: {ring: 4}
        control: {mode: sdn, channel: in-band, at: s3, ospf: {hello: 1s}}
        traffic:
          healed: {type: ping, from: h1, to: h2, interval: 20ms, for: 3s}
          stranded: {type: ping, from: h3, to: h4, interval: 20ms, start: 3s}
        events:
          - {at: 1s, break: [s1, s2]}
          - {at: 3s, restore: [s1, s2]}
          - {at: 3500ms, stop: controller}
          - {at: 4s, break: [s3, s4]}
        capture: [[s2, s3]]
        """);

    assertThat(run.flows().get("healed").outageMs()).isLessThan(1500);
    assertThat(run.flows().get("stranded").outageMs()).isGreaterThan(1800);
    assertThat(Labs.entries(run, "mode")).isEmpty();
    assertThat(captured("s2--s3.pcap", "tcp port 6653 and host 198.18.0.3")).isPositive();
  }

  @Test
  @WithLab(value = Labs.PAIR, set = "control={mode: hybrid, " + FAST + "}")
  void lateFlowModsDoNotUndoAFallback(LiveLab lab) {
    assertThat(lab.flows("s2")).contains("table=0", "table=1", "table=2", "push_vlan", "pop_vlan");

    lab.exec(
            "s2",
            "ovs-ofctl",
            "-O",
            "OpenFlow13",
            "add-flow",
            "s2",
            "table=1,priority=7,ip,nw_dst=192.0.2.1,actions=drop")
        .orThrow();
    lab.exec("controller", "ip", "route", "add", "blackhole", "198.18.0.3").orThrow();
    // The agent empties table 1 as it falls back.
    await().atMost(Duration.ofSeconds(30)).until(() -> !lab.flows("s2").contains("priority=7,"));

    lab.exec(
            "s2",
            "ovs-ofctl",
            "-O",
            "OpenFlow13",
            "add-flow",
            "s2",
            "table=1,priority=65535,actions=drop")
        .orThrow();

    assertThat(Labs.pings(lab, "h1", "h2", "-M", "do", "-s", "1472")).isTrue();
    assertThat(lab.exec("s2", "vtysh", "-c", "show ip ospf neighbor").orThrow()).contains("Full");
  }
}
