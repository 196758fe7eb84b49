package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Slices;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XhaulReaderTest {
  private static final String RING = "topology: {ring: 4}\ncontrol: {mode: xhaul}\n";

  @TempDir Path folder;

  @Test
  void aLongLinksOwnDelayCannotReadAsABreakAtTheStart() {
    String yaml = "topology: {ring: 3}\ncontrol: {mode: xhaul}";
    assertThat(new Scenarios(folder).read(yaml).control().bfd().orElseThrow().interval())
        .hasMillis(100);
    assertThat(
            new Scenarios(folder)
                .read(yaml, "links.s1--s2.reverse.delay=280ms")
                .control()
                .bfd()
                .orElseThrow()
                .interval())
        .hasMillis(280);
  }

  @Test
  void byDefaultThereIsOneSegmentAndOneAreaAndTrunksHaveRoomForTheHeader() {
    Plan plan = new Scenarios(folder).plan(RING);
    Slices slices = plan.control().slices().orElseThrow();
    assertThat(slices.segments().values()).hasSize(4).containsOnly(List.of(1));
    assertThat(slices.areas().values()).hasSize(4).containsOnly(List.of("main"));
    assertThat(Scenarios.link(plan, "s1--s2").headroom()).isEqualTo(50);
    assertThat(Scenarios.link(plan, "h1--s1").headroom()).isZero();
    assertThat(plan.warnings()).isEmpty();
  }

  @Test
  void virtualDatapathsChainSegmentsIntoOneSlice() {
    Plan plan =
        new Scenarios(folder)
            .plan(
                RING
                    + "nodes: {h1: {segment: 7}, h2: {segment: [8, 7]}, h3: {segment: [8, 9]}, h4: {segment: 9}}");
    Slices slices = plan.control().slices().orElseThrow();
    assertThat(slices.sliceOf("h4")).containsExactly(7, 8, 9);
    assertThat(Stream.of("h1", "h2", "h3").map(host -> slices.step(host, "h4").orElseThrow()))
        .containsExactly(
            new Slices.Step(0, "h2"), new Slices.Step(0, "h3"), new Slices.Step(1, null));
    assertThat(Scenarios.link(plan, "h2--s2-2").inRange()).isTrue();
  }

  @Test
  void aMigrationHasASpareLinkLikeTheHostsOwnAndMayReturn() {
    Plan plan =
        new Scenarios(folder)
            .plan(
                RING
                    + "links: [{name: h1--s1, delay: 3ms}]\nevents: [{at: 1s, migrate: h1, to: s3}, {at: 2s, migrate: h1, to: s1}]");
    PlannedLink spare = Scenarios.link(plan, "h1--s3");
    assertThat(spare.inRange()).isFalse();
    assertThat(spare.forward().delay()).hasMillis(3);
    assertThat(plan.events())
        .map(PlannedEvent::action)
        .containsExactly(
            new Action.Migrate("h1", spare),
            new Action.Migrate("h1", Scenarios.link(plan, "h1--s1")));
  }

  @Test
  void otherModesWarnOfSegmentsAndAFlowBetweenSlicesIsAllowed() {
    String yaml = RING + "nodes: {h1: {segment: 7}}\ntraffic: {p: {type: ping, from: h1, to: h2}}";
    assertThat(new Scenarios(folder).plan(yaml).warnings())
        .singleElement()
        .asString()
        .contains("nothing will arrive");
    assertThat(new Scenarios(folder).plan(yaml, "control.mode=sdn").warnings())
        .singleElement()
        .asString()
        .contains("has no effect in mode sdn");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "h1: {segment: 7, ip: 10.1.1.1}, s1: {ip: 10.1.1.1}",
        "s1: {ip: 10.1.1.1}, h1: {segment: 7, ip: 10.1.1.1}"
      })
  void aSwitchWithATenantsAddressIsRefusedByName(String nodes) {
    assertThat(new Scenarios(folder).problem(RING + "nodes: {" + nodes + "}"))
        .contains("'ip' is for hosts, and s1 is a switch");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      nodes={h1: {segment: 7, ip: 10.1.1.1}, h2: {segment: 7, ip: 10.1.1.1}}      | | 10.1.1.1 is already given to h1, and h2 is in its segment 7
      nodes={h1: {mac: 02:00:00:00:00:09}, h2: {mac: 02:00:00:00:00:09}}          | | mac: 02:00:00:00:00:09 is already given to h1
      nodes={h1: {segment: 7, ip: 10.1.1.1}, h2: {ip: 10.1.1.1}} | control.mode=sdn | segments may share addresses only in mode xhaul
      nodes={h1: {segment: 7, ip: 10.1.1.1}, h2: {ip: 10.1.1.1}} | nodes.h3.segment=[1, 7] | a virtual datapath routes between
      nodes={h1: {segment: 7, ip: 10.1.1.1}, h2: {ip: 10.1.1.1}} | traffic.p={type: ping, from: h3, to: h1} | for h3 its address 10.1.1.1 means h2
      nodes.h1.segment=4095           | | can number segments from 1 to 4094, not 4095
      nodes.h1.segment=[7, 7]         | | none twice
      nodes.s1.segment=7              | | 'segment' is for hosts
      nodes.h1.area=west              | | 'area' is for switches
      topology={linear: 2}            | nodes.s2.area=east | link s1--s2 runs from area main to area east with no node between them
      nodes.s9={kind: switch, area: east} | | areas main and east have no node between them
      topology={linear: 65}           | | area main has 65 edge and inter-area nodes, which need 4160 tunnels
      control.primary-paths=[[s1, s3]] | | there is no link between s1 and s3
      control.primary-paths=[[s1, s2], [s2, s3, s4, s1]] | | an earlier primary path also runs between s2 and s1
      control.channel=in-band         | | mode xhaul has no in-band channel
      events=[{at: 1s, migrate: h1, to: s1}] | | h1 is already at s1
      events=[{at: 1s, migrate: h1, to: h2}] | | hosts migrate to switches
      events=[{at: 1s, migrate: h1}]  | | 'migrate' needs 'to'
      events=[{at: 1s, migrate: h1, to: s2}] | control.mode=sdn | hosts migrate only in mode xhaul
      events=[{at: 1s, migrate: h1, to: s2}] | nodes.h1.segment=[1, 2] | h1 is a virtual datapath
      """)
  void badInputIsRefusedByName(String first, String second, String message) {
    String[] settings = Stream.of(first, second).filter(Objects::nonNull).toArray(String[]::new);
    assertThat(new Scenarios(folder).problem(RING, settings)).contains(message);
  }

  @Test
  void aTunnelMayHaveAsManyHopsAsTheFailureIdCanNumber() {
    IntFunction<String> chain =
        hops ->
            "control: {mode: xhaul}\nnodes:\n  h1: host\n  h2: host\n"
                + IntStream.rangeClosed(0, hops)
                    .mapToObj("  n%d: switch\n"::formatted)
                    .collect(Collectors.joining())
                + "links:\n- endpoints: [h1, n0]\n- endpoints: [h2, n"
                + hops
                + "]\n"
                + IntStream.range(0, hops)
                    .mapToObj(i -> "- endpoints: [n" + i + ", n" + (i + 1) + "]\n")
                    .collect(Collectors.joining());
    assertThat(new Scenarios(folder).plan(chain.apply(256)).warnings()).isEmpty();
    assertThat(new Scenarios(folder).problem(chain.apply(257)))
        .contains("the tunnel from n0 to n257 has 257 hops");
  }
}
