package io.haulbed.orchestrator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.convert.Conversions;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OffloadTest {
  @TempDir Path folder;

  private static final String FAST =
      "topology: {linear: 3}\nduration: 10s\ntraffic: {bulk: {type: tcp, from: h1, to: h3, rate: 101Mbit}}\n";

  @Test
  void heavyTcpOverFastCleanLinksTravelsInBursts() {
    Plan plan = plan(FAST);
    assertThat(plan.offload().links()).hasSize(5);
    assertThat(plan.flows().get(0).size()).isEqualTo(1454);
    assertThat(plan.offload().segmentsPerWrite(plan.flows().get(0))).isEqualTo(88);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "events: [{at: 9s, impair: [s1, s2], loss: 0.01%}]",
        "events: [{at: 9s, impair: [s1, s2], reverse: {delay: 1ms}}]",
        "events: [{at: 9s, impair: [s1, s2], rate: 499Mbit}]",
        "events: [{at: 9s, impair: [s1, s2], queue: 5000 packets}]",
        "events: [{at: 9s, impair: [s1, s2], rate: 1Gbit, queue: 1ms}]",
        "capture: [[s1, s2]]"
      })
  void aLinkThatEverNeedsSingleFramesGetsThemFromTheStart(String key) {
    Plan plan = plan(FAST + key);
    assertThat(plan.links())
        .filteredOn(link -> !plan.offload().links().contains(link.index()))
        .extracting(PlannedLink::name)
        .containsExactly("s1--s2");
    assertThat(plan.offload().segmentsPerWrite(plan.flows().get(0)))
        .as("senders stay smooth")
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "offload: false",
        "defaults: {link: {delay: 1ms}}",
        "events: [{at: 9s, impair: [s1, s2], mtu: 1400}]",
        "events: [{at: 9s, exec: h1, command: ['true']}]",
        "control: {mode: mesh-te}",
        "control: {mode: sodalite}",
        "control: {mode: xhaul}",
        "control: {mode: softmow}",
        "control: {mode: external, command: ['true']}"
      })
  void thereIsNoneWhereItCouldChangeAResult(String key) {
    assertThat(plan(FAST + key).offload()).isEqualTo(Offload.NONE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"49Mbit", "unlimited, peak: 49Mbit", "1Gbit, size: 500", "1Gbit, teid: 7"})
  void lightOrSpecialFlowsStayAsTheyAre(String rate) {
    assertThat(plan(FAST.replace("101Mbit", rate)).offload()).isEqualTo(Offload.NONE);
  }

  private Plan plan(String scenario) {
    return Conversions.plan(folder, scenario);
  }
}
