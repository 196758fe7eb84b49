package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.TreePlan;
import io.haulbed.orchestrator.scenario.CellularWan;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoftmowReaderTest {
  @TempDir Path folder;

  private List<CellularWan.Region> regions(String topology, String... settings) {
    return new Scenarios(folder)
        .read("topology: " + topology + "\ncontrol: {mode: softmow}", settings)
        .control()
        .wan()
        .orElseThrow()
        .regions();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {linear: 16}                        | 4 | 4  | 4
      {ring: 10}                          | 4 | 2  | 3
      {grid: 6x6}                         | 4 | 9  | 9
      {torus: 3x3}                        | 9 | 1  | 1
      {tree: {depth: 1, fanout: 5}}       | 3 | 1  | 4
      {wan: {switches: 321, links: 548}}  | 4 | 80 | 81
      """)
  void aNumberOfRegionsSplitsEvenlyUnderOneRoot(
      String topology, int count, int smallest, int largest) {
    List<CellularWan.Region> leaves =
        regions(topology, "control.regions=" + count).stream()
            .filter(region -> "root".equals(region.parent()))
            .toList();

    assertThat(leaves)
        .hasSize(count)
        .allSatisfy(leaf -> assertThat(leaf.switches()).hasSizeBetween(smallest, largest));
  }

  @Test
  void theDefaultFitsTheNetwork() {
    assertThat(regions("{linear: 1}"))
        .containsExactly(new CellularWan.Region("root", null, List.of("s1"), false));
    assertThat(regions("{ring: 3}")).hasSize(3);
    assertThat(regions("{grid: 5x5}", "control.levels=3"))
        .extracting(CellularWan.Region::name)
        .containsExactly("r1", "r2", "r3", "r4", "m1", "m2", "root");
  }

  @Test
  void theLayoutStatesPortsAndSitesAndLinksBetweenSwitchesHaveRoomForALabel() {
    Plan plan =
        new Scenarios(folder)
            .plan(
                """
        topology: {linear: 3}
        defaults: {link: {delay: 5ms}}
        control: {mode: softmow, regions: {a: [s1], b: [s2], c: [s3], m: [a, b]}, standby: [b], optimize: on-request}
        events: [{at: 1s, impair: all, delay: 77ms}]
        """);
    TreePlan tree = TreePlan.of(plan).orElseThrow();

    assertThat(tree.layout().findValuesAsText("micros")).containsOnly("0", "5000");
    assertThat(tree.layout().findValuesAsText("parent"))
        .containsExactly("m", "m", "root", "root", "null");
    assertThat(tree.controllerPorts("s1")).hasSize(4);
    assertThat(plan.links()).extracting(PlannedLink::headroom).containsExactly(0, 0, 0, 4, 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      regions: {a: [s1, s2], b: [s3]}                        | switch s4 is in no region
      regions: {a: [s1, s2], b: [s2, s3, s4]}                | switch s2 is in two regions, a and b
      regions: {a: [s1, s3, s4], b: [s2]}                    | region a is not connected: no path within it joins s1 and s3
      regions: {a: [s1], b: [s2], c: [s3, s4], m: [a, c]}    | region m is not connected
      regions: {a: [s1, s2, s3, s4], m: [a, n], n: [m]}      | the regions form a cycle: m is in n is in m
      regions: {a: [s1, s2], b: [a, s3, s4]}                 | either switches or regions
      regions: {a: [s1, s2, s3, s4, h1]}                     | h1 is a host
      regions: 5                                             | 5 regions need as many switches
      regions: 2, levels: 3                                  | at least 3 regions
      standby: [r7]                                          | unknown region
      egress: [{at: h1, prefix: 203.0.113.5/24}]             | expected a prefix
      egress: [{at: h1, prefix: 10.1.0.0/16}]                | not on the Internet
      middleboxes: [{at: s1, type: nat}]                     | s1 is a switch
      idle-timeout: 1500ms                                   | whole seconds
      """)
  void badSettingsAreNamed(String settings, String cause) {
    assertThat(
            new Scenarios(folder)
                .problem("topology: {linear: 4}\ncontrol: {mode: softmow, " + settings + "}"))
        .startsWith("lab.yaml:2: ")
        .contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      from: h4, to: h1, bearer: {}                        | a bearer starts at a base station
      from: h1, to: h2, handovers: [{at: 1s, to: h3}]     | only a bearer's 'from' end
      from: h1, to: h2, bearer: {chain: [nat, nat]}       | each type of middlebox once
      from: h1, to: h2, bearer: {}, teid: 7               | does not go with 'teid'
      """)
  void badBearersAreNamed(String keys, String cause) {
    assertThat(
            new Scenarios(folder)
                .problem(
                    "topology: {linear: 4}\ncontrol: {mode: softmow, egress: [{at: h4, prefix: 0.0.0.0/0}]}\ntraffic: {a: {type: ping, "
                        + keys
                        + "}}"))
        .startsWith("lab.yaml:3: ")
        .contains(cause);
  }
}
