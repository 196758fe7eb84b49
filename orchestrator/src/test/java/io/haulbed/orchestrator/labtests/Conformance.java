package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every way of making a lab must do alike. A subclass names the flags. Rates are low, so that
 * an emulated machine can carry them.
 */
abstract class Conformance {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  @TempDir Path folder;

  /** What {@code run} is given besides the scenario. */
  abstract List<String> flags();

  /** Asserts that a run was made in the way that this class is about. */
  abstract void assertMade(RunResult run);

  /** What a lab must leave as it was. */
  String hostState() throws IOException {
    return Labs.shell("ip -brief link; ip netns").orThrow();
  }

  @Test
  void linksHaveTheirRateDelayAndLoss() {
    RunResult run =
        play(
            """
            duration: 8s
            topology: {linear: 4}
            links:
              - {name: s1--s2, rate: 1Mbit}
              - {name: s2--s3, delay: 50ms}
              - {name: s3--s4, forward: {loss: 20%}}
            traffic:
              flood: {type: udp, from: h1, to: h2, rate: 2Mbit, size: 1400}
              probe: {type: ping, from: h2, to: h3}
              lossy: {type: udp, from: h3, to: h4, rate: 100kbit, size: 100}
              clean: {type: udp, from: h4, to: h3, rate: 100kbit}
            """);

    // The rate counts 42 bytes of headers too, and the queue empties after the flow's end.
    assertThat(run.flows().get("flood").throughputBps()).isBetween(900_000L, 1_050_000L);
    assertThat(run.flows().get("probe").rttMinMs()).isBetween(100.0, 115.0);
    FlowResult lossy = run.flows().get("lossy");
    assertThat(lossy.sent()).isGreaterThan(800);
    Labs.assertBinomial(lossy.lossRatio(), lossy.sent(), 0.2);
    assertThat(run.flows().get("clean").lossRatio()).isZero();
  }

  @Test
  void bothKindsOfBreakAreFoundAndRoutedAround() throws IOException {
    RunResult run =
        play(
            """
            duration: 14s
            topology: {ring: 3}
            traffic:
              carrier: {type: ping, from: h1, to: h2, interval: 50ms, for: 4s}
              silent: {type: ping, from: h1, to: h2, interval: 50ms, start: 6s}
            events:
              - {at: 1500ms, break: [s1, s2]}
              - {at: 4s, restore: [s1, s2]}
              - {at: 8s, break: [s1, s2], silent: true}
            """);

    assertThat(run.flows().get("carrier").outageMs()).isLessThan(1500);
    // The controller declares a silent link lost 2 to 3 s after the break.
    assertThat(run.flows().get("silent").outageMs()).isBetween(1800.0, 5000.0);
    assertThat(Labs.entries(run, "link-lost"))
        .extracting(entry -> entry.details().get("cause"))
        .containsExactly("port-status", "port-status", "lldp-timeout", "lldp-timeout");
    assertThat(Labs.series(folder).paths().get("silent"))
        .extracting(PathSample::nodes)
        .contains(List.of("h1", "s1", "s2", "h2"))
        .endsWith(List.of("h1", "s1", "s3", "s2", "h2"));
  }

  @Test
  void aKilledOrchestratorLeavesNoProcessAndNoDevice() throws IOException {
    String before = hostState();
    String marker = "600." + System.nanoTime();
    Process run =
        Labs.HAULBED
            .process(
                arguments(
                    "duration: 10min\ntopology: {linear: 2}\nevents: [{at: 0s, exec: h1, command: [sleep, '"
                        + marker
                        + "']}]"))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("progress.txt").toFile())
            .start();
    try {
      String inLab =
          await()
              .atMost(PATIENCE)
              .until(() -> pidNamespaceOf("sleep\0" + marker + "\0"), Optional::isPresent)
              .orElseThrow();
      assertThat(inLab).isNotEqualTo(pidNamespace(ProcessHandle.current().pid()));
      List<Long> processes =
          ProcessHandle.allProcesses()
              .map(ProcessHandle::pid)
              .filter(pid -> pidNamespace(pid).equals(inLab))
              .toList();
      assertThat(processes).hasSizeGreaterThan(5);

      run.destroyForcibly();

      await().atMost(PATIENCE).until(() -> processes.stream().noneMatch(Proc::isRunning));
      await().atMost(PATIENCE).untilAsserted(() -> assertThat(hostState()).isEqualTo(before));
    } finally {
      run.destroyForcibly();
    }
  }

  /** Plays a scenario into {@code folder/out}, and returns its one run. */
  RunResult play(String yaml) {
    Labs.HAULBED.command(arguments(yaml)).orThrow();
    RunResult run = Labs.stored(folder);
    assertMade(run);
    return run;
  }

  private String[] arguments(String yaml) {
    List<String> run =
        List.of(
            "run", Labs.write(folder, yaml).toString(), "--out", folder.resolve("out").toString());
    return Commands.join(run, flags()).toArray(String[]::new);
  }

  private static Optional<String> pidNamespaceOf(String commandLine) {
    return ProcessHandle.allProcesses()
        .map(ProcessHandle::pid)
        .filter(pid -> Proc.read("/proc/" + pid + "/cmdline").equals(commandLine))
        .map(Conformance::pidNamespace)
        .findAny();
  }

  private static String pidNamespace(long pid) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/" + pid + "/ns/pid")).toString();
    } catch (IOException gone) {
      return "";
    }
  }
}
