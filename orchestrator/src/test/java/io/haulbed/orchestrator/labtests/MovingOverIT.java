package io.haulbed.orchestrator.labtests;

import static io.haulbed.orchestrator.labtests.Labs.HAULBED;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("mininet")
class MovingOverIT {
  @TempDir Path folder;

  @Test
  void anImportedTreeRunsWithMininetsDelays() {
    String scenario =
        HAULBED.command("import", "--topo", "tree,2", "--link", "tc,bw=10,delay=5ms").orThrow();
    try (LiveLab lab = HAULBED.up(Labs.write(folder, scenario))) {
      // Four links each way, those of the hosts included.
      assertThat(Labs.roundTripMs(lab, "h1", "10.0.0.4")).isGreaterThanOrEqualTo(40);
    }
  }

  @Test
  void anExportedRingForwardsShapesAndBreaksUnderMininet() throws IOException {
    String output =
        play("""
            topology: {ring: 3}
            nodes: {far-away-host-name: {kind: host, ip: 192.168.1.7}}
            links:
              - {name: far, endpoints: [far-away-host-name, s3], forward: {rate: 2Mbit}}
            duration: 7s
            traffic:
              first: {type: ping, from: h2, to: h3, for: 500ms}
              bulk: {type: tcp, from: far-away-host-name, to: h2, start: 3s, for: 2s}
              cut: {type: ping, from: h1, to: h2, start: 2s, for: 200ms}
            events:
              - {at: 0s, break: far}
              - {at: 1s, restore: far}
              - {at: 1s, break: [h1, s1], silent: true}
              - {at: 4s, exec: h3, command: [ping, -c1, h2]}
              - {at: 4s, exec: h3, command: [echo, "$(id); 'text'"]}
            """)
            .orThrow();
    assertThat(output)
        .containsPattern("(?s)flow first:[^*]* 5 received")
        .containsPattern("(?s)flow cut:[^*]* 0 received")
        .contains("1 packets transmitted, 1 received", "$(id); 'text'");
    Matcher rate = Pattern.compile("([\\d.]+) ([KMG])bits/sec +receiver").matcher(output);
    assertThat(rate.find()).as(output).isTrue();
    double scale = Math.pow(1000, "KMG".indexOf(rate.group(2)) - 1);
    assertThat(Double.parseDouble(rate.group(1)) * scale).isBetween(0.2, 2.2);
  }

  @Test
  void anExportedDelayIsAppliedOrRefusedAloud() throws IOException {
    Output output =
        play(
            """
            nodes: {h1: host, h2: host}
            links: [{endpoints: [h1, h2], delay: 20ms}]
            traffic: {probe: {type: ping, from: h1, to: h2, for: 300ms}}
            """);
    if (output.status() == 0) {
      Matcher fastest = Pattern.compile("mdev = ([\\d.]+)/").matcher(output.stdout());
      assertThat(fastest.find()).isTrue();
      assertThat(Double.parseDouble(fastest.group(1))).isGreaterThanOrEqualTo(40);
    } else {
      assertThat(output.stderr()).contains("qdisc kind is unknown", "sch_netem");
    }
  }

  private Output play(String scenario) throws IOException {
    String script = folder.resolve("script.py").toString();
    HAULBED
        .command("export", "--mininet", Labs.write(folder, scenario).toString(), "--out", script)
        .orThrow();
    return Labs.shell(
        "bash src/test/resources/labs/private-ovs.sh /usr/bin/python3 \"$1\" --play --datapath user",
        script);
  }
}
