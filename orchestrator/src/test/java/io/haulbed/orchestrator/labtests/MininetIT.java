package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("mininet")
class MininetIT extends Conformance {
  @Override
  List<String> flags() {
    return List.of("--backend", "mininet");
  }

  @Override
  void assertMade(RunResult run) {
    assertThat(run.backend()).isEqualTo("mininet");
  }

  private static String exec(String lab, String node, String... command) {
    List<String> words = Commands.join(List.of("exec", lab, node, "--"), List.of(command));
    return Labs.HAULBED.command(words.toArray(String[]::new)).orThrow();
  }

  @Test
  void theNodesAndBridgesAreMininetsAndTheHostsLimitsStay() throws IOException {
    String limits =
        "sysctl fs.file-max kernel.pty.max net.core.rmem_max net.ipv4.neigh.default.gc_thresh3";
    String before = Labs.shell(limits).stdout();
    String longName = "a-switch-with-a-name-too-long-for-a-device";
    Path scenario =
        Labs.write(
            folder,
            """
            nodes: {h1: host, '010': {kind: host, ip: 192.168.7.2/24}, alone: host, %s: switch}
            links: [{endpoints: [h1, %1$s]}, {endpoints: ['010', %1$s], mtu: 1400}]
            """
                .formatted(longName));
    String name =
        Labs.HAULBED.command("up", scenario.toString(), "--backend", "mininet").orThrow().strip();
    try {
      String shells = "for pid in $(ip netns pids h1); do cat /proc/$pid/cmdline; done";
      assertThat(exec(name, "controller", "sh", "-c", shells)).contains("mininet:h1");
      // Only Mininet describes a bridge by its node's name.
      assertThat(exec(name, longName, "ovs-ofctl", "dump-desc", "br0")).contains(longName);
      exec(name, "h1", "ping", "-c", "1", "192.168.7.2");
      assertThat(exec(name, "h1", "ip", "route")).contains("congctl cubic");
    } finally {
      Labs.HAULBED.command("down", name).orThrow();
    }
    assertThat(Labs.shell(limits).stdout()).isEqualTo(before);
  }

  @Test
  void hybridNodesFallBackAndRerouteWithNoController() {
    RunResult run =
        play(
            """
            duration: 7s
            topology: {ring: 3}
            control: {mode: hybrid, period: 1s, ospf: {hello: 1s}}
            traffic:
              probe: {type: ping, from: h2, to: h3, interval: 20ms}
              bulk: {type: tcp, from: h3, to: h1, rate: 2Mbit}
            events:
              - {at: 500ms, stop: controller}
              - {at: 4500ms, break: [s2, s3]}
            """);

    assertThat(run.figures().get("fallbacks").value()).isEqualTo(3);
    assertThat(run.flows().get("probe").outageMs()).isLessThan(1000);
    assertThat(run.flows().get("bulk").throughputBps()).isGreaterThan(1_700_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ospf, ospf: {hello: 1s}", "mesh-te"})
  void radioLinksWorkUnderOtherModes(String mode) {
    RunResult run =
        play(
            """
            duration: 3s
            topology: {linear: 3}
            defaults: {link: {channel: 1, phy-rate: 6.5Mbit}}
            control: {mode: %s}
            traffic: {data: {type: udp, from: h1, to: h3, rate: 4Mbit}}
            """
                .formatted(mode));

    // Two hops share the 5.6 Mbit/s that one link carries.
    assertThat(run.flows().get("data").throughputBps()).isBetween(2_500_000L, 3_100_000L);
  }

  @Test
  void aPythonWithNoMininetIsNamedWithTheRemedy() throws IOException {
    Path python = folder.resolve("python");
    Files.writeString(python, "#!/bin/sh\nexec /usr/bin/python3 -S \"$@\"\n")
        .toFile()
        .setExecutable(true);
    ProcessBuilder builder =
        Labs.HAULBED.process(
            "run", Labs.PAIR, "--backend", "mininet", "--out", folder.resolve("out").toString());
    builder.environment().put("HAULBED_PYTHON", python.toString());

    Output output = Output.of(builder.start());

    assertThat(output.status()).isEqualTo(3);
    assertThat(output.stderr()).contains("No module named 'mininet'", "apt-get install mininet");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
