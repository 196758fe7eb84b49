package io.haulbed.orchestrator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.haulbed.orchestrator.reader.Scenarios;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TunnelPlannerTest {
  private static final String RING = "topology: {ring: 4}\nduration: 10s\n";

  @TempDir Path folder;

  @Test
  void aFlowHasATunnelIfItNamesATeidOrTheModeNeedsOne() {
    String yaml =
        RING
            + "traffic: {a: {type: udp, from: h1, to: h3}, b: {type: tcp, from: h3, to: h1, teid: 0x1, start: 2s, for: 1s}}";
    assertThat(new Scenarios(folder).plan(yaml).flows())
        .extracting(PlannedFlow::size)
        .containsExactly(1448, 1424);

    Plan plan = new Scenarios(folder).plan(yaml, "control.mode=sodalite");
    assertThat(plan.flows()).extracting(PlannedFlow::size).containsExactly(1412, 1424);
    assertThat(
            plan.flows().stream()
                .flatMap(flow -> Stream.of(flow.tunnel().teid(), flow.tunnel().reverseTeid())))
        .containsExactly(2L, 3L, 1L, 4L);
    assertThat(
            plan.sessions().stream()
                .map(step -> step.session() + " " + step.kind() + " " + step.at().toMillis()))
        .containsExactly("1 SETUP 0", "2 SETUP 1800", "2 RELEASE 3200");
    assertThat(
            new Scenarios(folder)
                .plan(yaml, "control.mode=sodalite", "traffic.a.teid=none")
                .flows()
                .get(0)
                .tunnel())
        .isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "teid: 0|a TEID from 1",
        "teid: 0x100000000|a TEID from 1",
        "teid: seven|a TEID from 1",
        "teid: 5|h3 already receives this TEID as the teid of flow 'a'",
        "reverse-teid: 9|needs a 'teid'",
        "teid: 6, handovers: [{at: 1s, from: s1}]|s1 is a switch",
        "teid: 6, handovers: [{at: 1s, from: h3}]|already ends at h3",
        "teid: 6, handovers: [{at: 2s, from: h4}, {at: 1s, from: h2}]|must come after",
        "teid: 6, handovers: [{at: 11s, from: h4}]|after the run"
      })
  void aWrongTunnelIsRefusedOnItsLine(String keys, String cause) {
    assertThat(
            new Scenarios(folder)
                .problem(
                    RING
                        + "traffic:\n  a: {type: udp, from: h1, to: h3, teid: 5}\n  b: {type: udp, from: h2, to: h3, "
                        + keys
                        + "}"))
        .startsWith("lab.yaml:5: ")
        .contains(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0%", "40%"})
  void subscribersKeepThePapersMeansWithOrWithoutHandovers(String handovers) {
    Plan plan =
        new Scenarios(folder)
            .plan(
                "topology: {linear: 11}\nduration: 1h\ncontrol: {mode: sodalite, subscribers: {handovers: "
                    + handovers
                    + "}}");
    double activeSeconds =
        plan.sessions().stream()
            .filter(step -> step.kind() != SessionStep.Kind.HANDOVER)
            .mapToDouble(
                step ->
                    (step.kind() == SessionStep.Kind.SETUP ? 1 : -1)
                        * (3600 - step.at().toMillis() / 1e3))
            .sum();
    assertThat(activeSeconds / 3600 / 10).isCloseTo(11.8, withinPercentage(5));
    // Only those that are off come on.
    assertThat(
            plan.sessions().stream()
                    .filter(step -> step.kind() != SessionStep.Kind.RELEASE && !step.at().isZero())
                    .count()
                / 10.0)
        .isCloseTo(1320 * (1 - 11.8 / 200), withinPercentage(5));
  }

  @Test
  void everyLinkBreaksInTurn() {
    assertThat(
            new Scenarios(folder)
                    .plan(
                        "topology: {linear: 3}\nevents: [{at: 1s, flap: {count: all, every: 2s, down-for: 1s}}]")
                    .events()
                    .stream()
                    .map(
                        event ->
                            event.at().toSeconds()
                                + (event.action() instanceof Action.Break cut
                                    ? " " + cut.links().get(0).name()
                                    : " back")))
        .containsExactly("1 s1--s2", "2 back", "3 s2--s3", "4 back");
  }
}
