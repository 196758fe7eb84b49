package io.haulbed.orchestrator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.reader.Scenarios;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Ratio;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
  private Scenarios scenarios;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    scenarios = new Scenarios(folder);
  }

  @Test
  void automaticAddressesFollowNamesAndSkipGivenOnes() {
    Plan plan =
        scenarios.plan(
            """
        nodes:
          web: host
          h1: host
          h300: host
          h3: host
          db: {kind: host, ip: 10.0.0.3, mac: 02:00:0A:00:00:01}
          far: {kind: host, ip: 192.168.1.7}
        """);

    assertThat(plan.hosts())
        .extracting(PlannedHost::ip)
        .containsExactly(
            "10.0.0.2", "10.0.0.1", "10.0.1.44", "10.0.0.4", "10.0.0.3", "192.168.1.7");
    assertThat(plan.hosts())
        .extracting(PlannedHost::subnet)
        .containsOnly("10.0.0.0/8", "192.168.1.0/24");
    assertThat(plan.hosts())
        .extracting(PlannedHost::mac)
        .doesNotHaveDuplicates()
        .startsWith("02:00:0a:00:00:02");
  }

  @Test
  void switchesGetDistinctIdsAndUsableBridgeNames() {
    String longName = "x".repeat(39);
    Plan plan =
        scenarios.plan(
            "nodes: {a1: switch, b1: switch, s0: switch, s2: switch, lo: {kind: switch, dpid: 3}, "
                + longName
                + "a: switch, "
                + longName
                + "b: switch}");

    assertThat(plan.switches())
        .extracting(PlannedSwitch::datapathId)
        .containsExactly(1L, 4L, 5L, 2L, 3L, 6L, 7L);
    assertThat(plan.switches())
        .extracting(PlannedSwitch::bridge)
        .containsExactly("a1", "b1", "s0", "s2", "br0", "br0", "br0");
    assertThat(plan.switches())
        .extracting(PlannedSwitch::controlIp)
        .doesNotHaveDuplicates()
        .doesNotContain(PlannedSwitch.CONTROLLER_IP);
  }

  @Test
  void eventsKeepFileOrderAndFollowTheEndsAsWritten() {
    Plan plan =
        scenarios.plan(
            """
        topology: {linear: 2}
        events:
          - {at: 2s, exec: h1, command: "date | wc"}
          - {at: 2s, break: s1--s2, silent: true}
          - {at: 1s, impair: [s2, s1], forward: {loss: 5%}}
          - {at: 2s, stop: s1}
        """);
    PlannedLink link = Scenarios.link(plan, "s1--s2");
    ImpairmentChange loss =
        new ImpairmentChange(null, null, null, new Ratio(0.05), null, null, null, null, null, null);

    assertThat(plan.events())
        .extracting(PlannedEvent::action)
        .containsExactly(
            new Action.Impair(
                List.of(new Action.Change(link, new LinkChange(ImpairmentChange.NONE, loss)))),
            new Action.Exec("h1", List.of("sh", "-c", "date | wc")),
            new Action.Break(List.of(link), true),
            new Action.Stop("s1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      seed: 1                                                         | 1
      traffic: {a: {type: tcp, from: h1, to: h2, start: 1s, for: 3s}} | 4
      traffic: {a: {type: tcp, from: h1, to: h2, start: 1s}}          | 10
      traffic: {a: {type: tcp, from: h1, to: h2, start: 30s}}         | 31
      events: [{at: 12s, stop: s1}]                                   | 13
      events: [{at: 1s, flap: {count: 3, every: 2s, down-for: 1s}}]   | 7
      """)
  void theDefaultDurationFitsFlowsAndEvents(String line, int seconds) {
    assertThat(scenarios.plan("topology: {ring: 3}\n" + line).duration()).hasSeconds(seconds);
  }

  @Test
  void aFlowIsCutToTheDuration() {
    Plan plan =
        scenarios.plan(
            "topology: {ring: 3}\ntraffic: {a: {type: tcp, from: h1, to: h2, start: 1s, for: 9s}}",
            "duration=4s");

    assertThat(plan.flows().get(0).length()).hasSeconds(3);
    assertThat(plan.warnings()).singleElement().asString().contains("cut from 9s to 3s");
  }

  @Test
  void packetsFitTheSmallestMtuOfTheRun() {
    String yaml =
        """
        topology: {linear: 2}
        traffic:
          t: {type: tcp, from: h1, to: h2}
          u: {type: udp, from: h1, to: h2}
          p: {type: ping, from: h1, to: h2}
        """;

    assertThat(scenarios.plan(yaml, "offload=false").flows())
        .extracting(PlannedFlow::size)
        .containsExactly(1460, 1448, 56);
    assertThat(
            scenarios.plan(yaml + "events: [{at: 1s, impair: all, reverse: {mtu: 576}}]").flows())
        .extracting(PlannedFlow::size)
        .containsExactly(536, 524, 56);
    assertThat(scenarios.plan(yaml, "defaults.link.mtu=68").flows())
        .extracting(PlannedFlow::size)
        .containsExactly(88, 16, 56);
  }

  @Test
  void drainCoversTheWorstPathOfTheRun() {
    String yaml =
        "topology: {ring: 20}\ndefaults: {link: {delay: 10ms}}\ntraffic: {u: {type: udp, from: h1, to: h2}}\n";

    // Three hops and four more for a detour.
    assertThat(scenarios.plan(yaml).flows().get(0).drain()).hasMillis(100 + 7 * 10);
    assertThat(
            scenarios
                .plan(yaml + "events: [{at: 1s, impair: [s1, s2], reverse: {delay: 1s}}]")
                .flows()
                .get(0)
                .drain())
        .hasMillis(100 + 1000 + 6 * 10);
    assertThat(scenarios.plan(yaml, "defaults.link.rate=8kbit").flows().get(0).drain())
        .hasMillis(100 + 7 * 10 + 10_000);
  }

  @Test
  @Timeout(20)
  void plansTheLargestLabWithDistinctAddresses() {
    Plan plan =
        scenarios.plan(
            "topology: {ring: 5000}\nevents: [{at: 0s, flap: {count: 20, every: 1s, down-for: 1s}}]");

    assertThat(plan.hosts().stream().map(PlannedHost::ip).distinct()).hasSize(5000);
    assertThat(plan.hosts().stream().map(PlannedHost::mac).distinct()).hasSize(5000);
    assertThat(plan.links().stream().flatMap(link -> Stream.of(link.a(), link.b())).distinct())
        .hasSize(20_000);
    assertThat(plan.events()).hasSize(40);
  }
}
