package io.haulbed.agent.reroute;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.openflow.reroute.Tunnels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The controller's mode with the agents, through its interface to the mobile network. */
class SessionsTest {
  private static final String SESSION =
      "{'cell': '10.0.0.1', 'core': '10.0.0.3', 'uplink_teid': 7, 'downlink_teid': '0x8'}";
  private static final List<Long> SHORT_WAY = List.of(1L, 2L, 3L);
  private static final List<Long> LONG_WAY = List.of(1L, 5L, 4L, 3L);

  private final SimulatedBackhaul network =
      SimulatedBackhaul.ring(5).startAgents(3).startController();

  @Test
  void theAnswerComesWithTheRulesAndRepeatsChangeNothing() {
    assertThat(network.path(1, 3, 7)).isEmpty();
    assertThat(network.ask("PUT", "sessions/1", SESSION))
        .startsWith("201")
        .contains("main=[1, 2, 3], backup=[1, 5, 4, 3]");
    assertThat(network.path(1, 3, 7)).isEqualTo(SHORT_WAY);
    assertThat(network.path(3, 1, 8)).containsExactly(3L, 2L, 1L);
    assertThat(network.path(3, 1, 7)).as("a TEID of the other receiver").isEmpty();

    long rules = network.tunnelRules();
    assertThat(network.ask("PUT", "sessions/1", SESSION)).startsWith("200");
    assertThat(network.tunnelRules()).isEqualTo(rules);
    for (int time = 0; time < 2; time++) {
      assertThat(network.ask("DELETE", "sessions/1", "")).startsWith("204");
      assertThat(network.tunnelRules()).isZero();
    }
  }

  @Test
  void theTwoDirectionsMayBeAnnouncedOneAfterTheOther() {
    network.ask("PUT", "sessions/1", "{'cell': '10.0.0.1', 'core': '10.0.0.3', 'uplink_teid': 7}");
    assertThat(network.path(3, 1, 8)).isEmpty();
    network.ask(
        "PUT", "sessions/1", "{'cell': '10.0.0.1', 'core': '10.0.0.3', 'downlink_teid': 8}");
    assertThat(network.path(1, 3, 7)).isNotEmpty();
    assertThat(network.path(3, 1, 8)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "PUT|sessions/2|{'core': '10.0.0.3', 'uplink_teid': 9}|cell: is missing",
        "PUT|sessions/2|{'cell': 'h1', 'core': '10.0.0.3', 'uplink_teid': 9}|cell: must be an IPv4",
        "PUT|sessions/2|{'cell': '10.0.0.1', 'core': '10.0.0.3'}|uplink_teid: is missing",
        "PUT|sessions/2|{'cell': '10.0.0.1', 'core': '10.0.0.3', 'uplink_teid': 4294967296}|uplink_teid: must be",
        "PUT|sessions/2|{'cell': '10.0.0.1', 'core': '10.0.0.3', 'downlink_teid': 1.5}|downlink_teid: must be",
        "PUT|sessions/2|{'cell': '10.0.0.1', 'core': '10.0.0.3', 'teid': 9}|teid: is not a field",
        "PUT|sessions/2|{'cell': '10.0.0.2', 'core': '10.0.0.3', 'downlink_teid': 1, 'uplink_teid': 7}|uplink_teid: session 1 has",
        "PUT|sessions/2|{'cell': '10.0.0.1', 'core': '10.0.0.77', 'uplink_teid': 9}|core: no host answers",
        "PUT|sessions/2|{'cell': '10.0.0.3', 'core': '10.0.0.3', 'uplink_teid': 9}|cell: is behind",
        "PUT|sessions/2|{'cell': |body:",
        "PUT|sessions/2|[]|body:",
        "PUT|sessions/2|``|body:",
        "PUT|sessions/x|{}|session: must be",
        "POST|sessions/2/handover|{'cell': '10.0.0.2'}|session: there is no",
        "POST|sessions/1|{}|method:",
        "GET|flows|{}|path:"
      })
  void aBadRequestNamesTheFieldAndLeavesNoRule(
      String method, String path, String body, String answer) {
    network.ask("PUT", "sessions/1", SESSION);
    long rules = network.tunnelRules();
    assertThat(network.ask(method, path, body)).startsWith(answer);
    assertThat(network.tunnelRules()).isEqualTo(rules);
  }

  @Test
  void aHandoverKeepsTheOldPathsOnlyForPacketsUnderWay() {
    network.ask("PUT", "sessions/1", SESSION.replace("10.0.0.1", "10.0.0.5"));
    long rulesFromThere = network.tunnelRules();
    network.ask("DELETE", "sessions/1", "");
    network.ask("PUT", "sessions/1", SESSION);

    assertThat(network.ask("POST", "sessions/1/handover", "{'cell': '10.0.0.5'}"))
        .startsWith("200");
    assertThat(network.path(5, 3, 7)).containsExactly(5L, 4L, 3L);
    assertThat(network.path(3, 5, 8)).containsExactly(3L, 4L, 5L);
    assertThat(network.path(3, 1, 8)).isNotEmpty();
    network.pass(2500);
    assertThat(network.path(1, 3, 7)).isEmpty();
    assertThat(network.tunnelRules()).isEqualTo(rulesFromThere);
  }

  @Test
  void aQuickHandoverBackIsNotUndoneWhenTheOldRulesExpire() {
    network.ask("PUT", "sessions/1", SESSION);
    long rules = network.tunnelRules();
    network.ask("POST", "sessions/1/handover", "{'cell': '10.0.0.5'}");
    network.ask("POST", "sessions/1/handover", "{'cell': '10.0.0.1'}");
    network.pass(5000);
    assertThat(network.path(1, 3, 7)).isEqualTo(SHORT_WAY);
    assertThat(network.path(3, 1, 8)).isNotEmpty();
    assertThat(network.tunnelRules()).isEqualTo(rules);
  }

  @Test
  void aBreakIsPlannedAroundWithoutLossAndItsEndBringsANewBackup() {
    network.ask("PUT", "sessions/1", SESSION);
    network.breakSilently(network.between(2, 3));
    assertThat(network.path(1, 3, 7)).isEmpty();
    List<Integer> packets = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      packets.add(network.send(1, 3, Tunnels.marked(7)));
      network.pass(1);
    }
    network.pass(10);
    assertThat(packets).allMatch(number -> network.arrived(number, 3));
    assertThat(network.journal("'cause':'agent'")).hasSize(2);
    assertThat(network.ask("GET", "sessions/1", "")).contains("main=[1, 5, 4, 3], backup=[]");

    network.restore();
    network.pass(1000);
    assertThat(network.ask("GET", "sessions/1", ""))
        .contains("main=[1, 5, 4, 3], backup=[1, 2, 3]");
    network.stopController();
    network.retries = false;
    network.breakSilently(network.between(4, 3));
    network.pass(500);
    assertThat(network.path(1, 3, 7)).containsExactly(1L, 5L, 4L, 5L, 1L, 2L, 3L);
    assertThat(network.path(1, 3, 7)).isEqualTo(SHORT_WAY);
  }

  @Test
  void rulesThatAnAgentChangedForABriefBreakAreMadeAnew() {
    network.ask("PUT", "sessions/1", SESSION);
    network.breakSilently(network.between(1, 2));
    network.path(1, 3, 7);
    network.restore();
    assertThat(network.path(1, 3, 7)).isEqualTo(LONG_WAY);
    network.pass(1000);
    assertThat(network.path(1, 3, 7)).isEqualTo(SHORT_WAY);
  }

  @Test
  void aRestartedControllerTakesOverItsSessionsFromTheSwitches() {
    network.ask("PUT", "sessions/240010123456789", SESSION);
    network.stopController();
    network.breakCarrier(network.between(2, 3));
    network.startController();
    for (int i = 0; i < 100; i++) {
      assertThat(network.path(1, 3, 7)).isNotEmpty();
    }
    assertThat(network.ask("GET", "sessions", ""))
        .contains(
            "session=240010123456789", "uplink={teid=7", "main=[1, 5, 4, 3]", "downlink={teid=8");
    network.ask("DELETE", "sessions/240010123456789", "");
    assertThat(network.tunnelRules()).isZero();
  }

  @Test
  void aReleaseThatComesBeforeTheSwitchesAreBackStillClearsThem() {
    network.ask("PUT", "sessions/1", SESSION);
    network.stopController();
    network.startControllerAlone();
    assertThat(network.ask("POST", "sessions/1/handover", "{'cell': '10.0.0.5'}"))
        .contains("ask again");
    assertThat(network.ask("DELETE", "sessions/1", "")).startsWith("204");
    IntStream.rangeClosed(1, 5).forEach(network::connect);
    network.pass(11_000);
    assertThat(network.tunnelRules()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "5, 1"})
  void aRestartJustAfterAHandoverKeepsTheNewCell(int from, int to) {
    network.ask("PUT", "sessions/1", SESSION.replace("10.0.0.1", "10.0.0." + from));
    network.ask("POST", "sessions/1/handover", "{'cell': '10.0.0." + to + "'}");
    network.stopController();
    network.startController().pass(6000);
    assertThat(network.path(to, 3, 7)).isNotEmpty();
    assertThat(network.path(3, to, 8)).isNotEmpty();
    assertThat(network.path(from, 3, 7)).isEmpty();
    assertThat(network.path(3, from, 8)).isEmpty();
  }

  @Test
  void aTeidThatAHandoverHasFreedServesAnotherSessionAtOnce() {
    network.ask("PUT", "sessions/1", SESSION);
    network.ask("POST", "sessions/1/handover", "{'cell': '10.0.0.5'}");
    assertThat(network.ask("PUT", "sessions/2", SESSION.replace("7", "9"))).startsWith("201");
    network.ask("DELETE", "sessions/1", "");
    network.pass(3000);
    assertThat(network.path(3, 1, 8)).isNotEmpty();
  }

  @Test
  void versionsGoRoundWithoutHarm() {
    network.ask("PUT", "sessions/1", SESSION);
    for (int round = 0; round < 300; round++) {
      network.ask(
          "POST", "sessions/1/handover", "{'cell': '10.0.0." + (round % 2 == 0 ? 5 : 1) + "'}");
      network.pass(20);
    }
    network.pass(3000);
    assertThat(network.path(1, 3, 7)).isEqualTo(SHORT_WAY);
  }

  @Test
  void aSwitchThatWasAwayGetsWhatItLostAndLosesWhatWasReleased() {
    network.ask("PUT", "sessions/1", SESSION);
    network.disconnect(1);
    network.node(1).wipe();
    network.connect(1);
    network.pass(1000);
    assertThat(network.path(1, 3, 7)).isEqualTo(SHORT_WAY);

    network.disconnect(1);
    assertThat(network.ask("PUT", "sessions/2", SESSION.replace("7", "9").replace("0x8", "10")))
        .startsWith("no path");
    network.ask("DELETE", "sessions/1", "");
    network.connect(1);
    network.pass(100);
    assertThat(network.tunnelRules()).isZero();
  }
}
