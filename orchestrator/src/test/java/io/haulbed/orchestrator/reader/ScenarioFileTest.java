package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.plan.PlannedCapture;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedNode;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Comparison;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.Expectation;
import io.haulbed.orchestrator.scenario.ExternalControl;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.scenario.SdnControl;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioFileTest {
  private static final String TRIANGLE =
      """
      version: 1
      name: triangle
      seed: 7
      duration: 20s
      nodes:
        h1: host
        h2: host
        s1: switch
        s2: switch
        s3: {kind: switch}
      links:
        - endpoints: [h1, s1]
        - endpoints: [h2, s2]
        - {endpoints: [s1, s2], rate: 100Mbit, delay: 5ms, loss: 0.1%}
        - {endpoints: [s1, s3], profile: mmwave}
        - {endpoints: [s3, s2], reverse: {loss: 10%}}
      control:
        mode: sdn
      traffic:
        bulk:  {type: tcp,  from: h1, to: h2, rate: 50Mbit, start: 1s, for: 15s}
        voice: {type: udp,  from: h2, to: h1, rate: 1Mbit}
        probe: {type: ping, from: h1, to: h2, interval: 10ms}
      events:
        - {at: 5s,  break: [s1, s2]}
        - {at: 10s, restore: [s1, s2]}
        - {at: 12s, impair: [s1, s3], loss: 20%}
        - {at: 14s, stop: controller}
      capture: [[s1, s2]]
      expect:
        - probe.outage < 500ms
        - bulk.throughput >= 40Mbit
      """;

  private Scenarios scenarios;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    scenarios = new Scenarios(folder);
  }

  @Test
  void readsEverySection() {
    Plan plan = scenarios.plan(TRIANGLE);

    assertThat(plan.name()).isEqualTo("triangle");
    assertThat(plan.seed()).isEqualTo(7);
    assertThat(plan.duration()).hasSeconds(20);
    assertThat(plan.warnings()).isEmpty();
    assertThat(plan.hosts()).extracting(PlannedHost::ip).containsExactly("10.0.0.1", "10.0.0.2");
    assertThat(plan.links().get(2).reverse().rate()).isEqualTo(new Rate(100_000_000));
    assertThat(plan.links().get(3).forward().rate()).isEqualTo(new Rate(1_000_000_000));
    assertThat(plan.links().get(4).forward().loss()).isEqualTo(Ratio.ZERO);
    assertThat(plan.links().get(4).reverse().loss()).isEqualTo(new Ratio(0.1));
    assertThat(((SdnControl) plan.control()).discovery())
        .isEqualTo(new Discovery(Duration.ofSeconds(1), Duration.ofSeconds(3)));
    assertThat(plan.flows())
        .extracting(PlannedFlow::name, flow -> flow.end().toSeconds())
        .containsExactly(tuple("bulk", 16L), tuple("voice", 20L), tuple("probe", 20L));
    assertThat(plan.events())
        .extracting(event -> event.at().toSeconds())
        .containsExactly(5L, 10L, 12L, 14L);
    assertThat(plan.captures())
        .containsExactly(new PlannedCapture(new Endpoint("s1", 2), "s1--s2.pcap"));
    assertThat(plan.expectations())
        .containsExactly(
            new Expectation("probe.outage < 500ms", "probe", Metric.OUTAGE, Comparison.LESS, 500),
            new Expectation(
                "bulk.throughput >= 40Mbit", "bulk", Metric.THROUGHPUT, Comparison.AT_LEAST, 40e6));
  }

  @Test
  void printsThePlanAsJson() {
    JsonNode json = PlanJson.of(scenarios.plan(TRIANGLE));

    assertThat(json.at("/nodes/0/kind").asText()).isEqualTo("host");
    assertThat(json.at("/nodes/4/dpid").asLong()).isEqualTo(3);
    assertThat(json.at("/links/2/endpoints")).hasToString("[\"s1\",\"s2\"]");
    assertThat(json.at("/links/2/forward/loss").asText()).isEqualTo("0.1%");
    assertThat(json.at("/traffic/bulk/rate").asText()).isEqualTo("50Mbit");
    assertThat(json.at("/events/2/links/0/reverse")).hasToString("{\"loss\":\"20%\"}");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, false"
  })
  void encodingAndLineEndsChangeNothing(String charset, boolean byteOrderMark) {
    String text =
        (byteOrderMark ? "\ufeff" : "") + ("---\n# Größe\n" + TRIANGLE).replace("\n", "\r\n");
    Path file = scenarios.write("saved.yaml", text.getBytes(Charset.forName(charset)));

    assertThat(Planner.plan(ScenarioFile.load(file).read(List.of())))
        .isEqualTo(scenarios.plan(TRIANGLE));
  }

  @Test
  void charactersBeyondSixteenBitsWorkAtAnyOffset() {
    for (int padding = 1015; padding < 1030; padding++) {
      assertThat(
              scenarios
                  .read("#" + "x".repeat(padding) + "📡📡\nname: 📡\ntopology: {ring: 3}")
                  .name())
          .isEqualTo("📡");
    }
  }

  @Test
  void anchorsAndMergeKeysChangeNothing() {
    Plan withAnchors =
        scenarios.plan(
            """
        nodes: {a: &kind switch, b: *kind, c: *kind}
        links:
          - &first {endpoints: [a, b], rate: &rate 5Mbit, delay: 1ms}
          - {delay: 2ms, <<: [{loss: 1%, rate: *rate}, *first], endpoints: [b, c]}
        """);

    assertThat(withAnchors)
        .isEqualTo(
            scenarios.plan(
                """
        nodes: {a: switch, b: switch, c: switch}
        links:
          - {endpoints: [a, b], rate: 5Mbit, delay: 1ms}
          - {endpoints: [b, c], rate: 5Mbit, delay: 2ms, loss: 1%}
        """));
  }

  @Test
  void namesAndAddressesStayText() {
    Plan plan =
        scenarios.plan(
            """
        name: 1.10
        nodes:
          no: {kind: host, mac: 52:54:00:12:34:56}
          010: switch
          null: host
        links: [{endpoints: [no, 010]}, {endpoints: [null, 010]}]
        """);

    assertThat(plan.name()).isEqualTo("1.10");
    assertThat(plan.nodes()).extracting(PlannedNode::name).containsExactly("no", "010", "null");
    assertThat(plan.hosts().get(0).mac()).isEqualTo("52:54:00:12:34:56");
  }

  @Test
  void listsEveryProblemInLineOrder() {
    assertThat(
            scenarios.problems(
                """
        expect: [prob.outage < 1s]
        topology: {ring: 4}
        defaults:
          link: {rate: 100, dealy: 5ms}
        seed: 1
        seed: 2
        traffic:
          probe: {type: ping, from: h1, to: h44}
        events:
          - {at: 1s, break: [s1, s3]}
          - {at: 2s, start: s1}
        """))
        .containsExactly(
            "lab.yaml:1: unknown flow 'prob'; did you mean 'probe'?",
            "lab.yaml:4: unknown key 'dealy' in link values; did you mean 'delay'?",
            "lab.yaml:4: rate: '100' has no unit; write a rate such as 100Mbit",
            "lab.yaml:6: the key 'seed' is repeated; it is first on line 5",
            "lab.yaml:8: to: unknown node 'h44'; did you mean 'h4'?",
            "lab.yaml:10: break: there is no link between s1 and s3",
            "lab.yaml:11: s1 is not stopped at 2s, so this event would do nothing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      nodes:                | node:                  | 5: unknown key 'node' in a scenario; did you mean 'nodes'?
      links:                | link:                  | 11: unknown key 'link'
      traffic:              | trafic:                | 19: unknown key 'trafic'
      s1: switch            | s1: swich              | 8: kind: unknown kind 'swich'; did you mean 'switch'?
      {kind: switch}        | {knd: switch}          | 10: unknown key 'knd'
      endpoints: [h1, s1]   | endpoint: [h1, s1]     | 12: unknown key 'endpoint'
      endpoints: [s1, s2]   | endpoints: [s1, s22]   | 14: unknown node 's22'
      delay: 5ms            | delay:5ms              | 14: unknown key 'delay:5ms' in a link; put a space after the colon
      delay: 5ms            | latency: 5ms           | 14: unknown key 'latency' in a link; did you mean 'delay'?
      delay: 5ms            | phy-rate: 54Mbit       | 14: link s1--s2 has 'phy-rate' or 'signal', so it needs a 'channel'
      profile: mmwave       | profile: mmwav         | 15: profile: unknown profile 'mmwav'; did you mean 'mmwave'?
      mode: sdn             | mode: batman           | 18: mode: unknown mode 'batman'; choose from sdn, ospf, hybrid, mesh-te
      mode: sdn             | channel: radio         | 18: channel: unknown channel 'radio'
      mode: sdn             | mode: external         | 18: mode external needs a 'command'
      mode: sdn             | link-timeout: 1s       | 18: 'link-timeout' must be longer
      type: ping            | type: icmp             | 22: type: unknown type 'icmp'
      to: h1                | to: s1                 | 21: to: s1 is a switch
      to: h1                | to: h2                 | 21: a flow cannot run from h2 to itself
      rate: 1Mbit           | rate: unlimited        | 21: rate: expected a rate
      rate: 1Mbit           | congestion: bbr        | 21: 'congestion' is only for tcp
      rate: 1Mbit           | start: 20s             | 21: the flow starts at 20s
      interval: 10ms        | interval: 2.5ms        | 22: interval: expected a whole number of milliseconds
      interval: 10ms        | rate: 1Mbit            | 22: 'rate' is not for ping
      at: 5s                | at: 5                  | 24: at: '5' has no unit
      break:                | brake:                 | 24: unknown key 'brake' in an event; did you mean 'break'?
      restore:              | break:                 | 25: the link s1--s2 is already broken at 10s
      loss: 20%             | los: 20%               | 26: unknown key 'los'
      ", loss: 20%"         | ""                     | 26: 'impair' needs a value
      at: 14s               | at: 21s                | 27: the event at 21s comes after the run's duration of 20s
      stop: controller      | stop: controler        | 27: stop: unknown node 'controler'; did you mean 'controller'?
      stop: controller      | stop: s1, start: s1    | 27: an event takes only one of 'stop' and 'start'
      stop: controller      | stop: s1, loss: 1%     | 27: 'loss' goes with 'impair'
      stop: controller      | exec: h1               | 27: 'exec' needs a 'command'
      [[s1, s2]]            | [s1, s2]               | 28: capture: this is a list of links
      [[s1, s2]]            | [[s1, s2], [s2, s1]]   | 28: the link s2--s1 is captured already
      probe.outage          | voice.outage           | 30: a udp flow does not measure outage
      probe.outage          | probe.outtage          | 30: unknown metric 'outtage'; did you mean 'outage'?
      < 500ms               | < 500                  | 30: '500' has no unit
      < 500ms               | != 500ms               | 30: unknown comparison '!='
      duration: 20s         | duration: 1e999s       | 4: duration: '1e999s' is out of range
      seed: 7               | seed: 9223372036854775808 | 3: seed: expected a whole number
      seed: 7               | replay: 7              | 3: unknown key 'replay'
      version: 1            | version: 2             | 1: version: this Haulbed reads version 1
      name: triangle        | name: !secret x        | 2: the YAML tag '!secret' is not supported
      """)
  void oneMistakeGivesOneProblem(String right, String wrong, String expected) {
    assertThat(scenarios.problem(TRIANGLE.replace(right, wrong)))
        .startsWith("lab.yaml:" + expected);
  }

  @Test
  void warnsOfSettingsOfAnotherMode() {
    String yaml =
        "topology: {ring: 3}\ncontrol: {lldp-interval: 200ms, command: [my-controller, 010], port: 6633}";

    assertThat(((SdnControl) scenarios.read(yaml).control()).discovery())
        .isEqualTo(new Discovery(Duration.ofMillis(200), Duration.ofMillis(600)));
    Scenario external = scenarios.read(yaml, "control.mode=external");
    assertThat(external.control())
        .isEqualTo(new ExternalControl(List.of("my-controller", "010"), 6633, Channel.OUT_OF_BAND));
    assertThat(external.warnings())
        .singleElement()
        .asString()
        .contains(":2: 'lldp-interval' is for mode sdn");
  }

  @Test
  void flowNamesAreFreeText() {
    Scenario scenario =
        scenarios.read(
            """
        topology: {linear: 2}
        traffic: {"<b> v1.2 = x": {type: ping, from: h1, to: h2}}
        expect: ["<b> v1.2 = x.rtt-p95<=1.5ms"]
        """);

    assertThat(scenario.name()).isEqualTo("lab");
    assertThat(scenario.expectations())
        .extracting(
            Expectation::flow, Expectation::metric, Expectation::comparison, Expectation::bound)
        .containsExactly(tuple("<b> v1.2 = x", Metric.RTT_P95, Comparison.AT_MOST, 1.5));
  }
}
