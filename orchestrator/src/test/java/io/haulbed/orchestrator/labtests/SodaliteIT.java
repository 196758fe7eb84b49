package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SodaliteIT {
  @TempDir Path folder;

  @Test
  void tunnelsSurviveSilentBreaksWithNoControllerAndAreValidGtp() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 5s
        topology: {ring: 6}
        control: {mode: sodalite, subscribers: {core: h3, per-cell: 20, active: 1, bearers-per-hour: 7200}}
        traffic:
          probe: {type: ping, from: h1, to: h3, interval: 10ms, teid: 0x1234, reverse-teid: 0x99}
          bulk: {type: tcp, from: h1, to: h3, rate: 2Mbit}
          roaming: {type: udp, from: h5, to: h3, for: 1500ms, rate: 200kbit, handovers: [{at: 700ms, from: h4}]}
        events:
          - {at: 2500ms, stop: controller}
          - {at: 3s, break: [s2, s3], silent: true}
        capture: [[s1, s2], [s1, s6]]
        measure: {worst: {outage: max}, earlier: {outage: max, until: 2s}}
        """);

    assertThat(run.flows().get("probe").outageMs()).isLessThan(1000);
    assertThat(run.figures().get("worst").value())
        .isPositive()
        .isLessThanOrEqualTo(run.flows().get("probe").outageMs() + 0.001);
    assertThat(run.figures().get("earlier").value()).isZero();
    assertThat(run.flows().get("bulk").throughputBps()).isGreaterThan(1_500_000);
    assertThat(Labs.entries(run, "link-alarm"))
        .allMatch(alarm -> alarm.details().get("name").equals("s2--s3") && alarm.atMs() >= 3000)
        .anyMatch(alarm -> alarm.details().get("cause").equals("retries"));
    assertThat(run.figures().get("false-alarms").value()).isZero();
    assertThat(Labs.entries(run, "local-reroute"))
        .extracting(entry -> entry.details().get("node") + " " + entry.details().get("teid"))
        .contains("s1 " + 0x1234);
    assertThat(Labs.series(folder).paths().get("probe"))
        .last()
        .extracting(PathSample::nodes)
        .isEqualTo(List.of("h1", "s1", "s6", "s5", "s4", "s3", "h3"));

    assertThat(run.flows().get("roaming").lossRatio()).isZero();
    assertThat(Labs.entries(run, "session"))
        .filteredOn(entry -> entry.details().get("session").equals(3))
        .extracting(entry -> entry.details().get("action"))
        .containsExactly("handover", "release");
    assertThat(run.figures().get("confirmed-sessions").value()).isPositive();

    Path capture = folder.resolve("out/runs/0001/captures/s1--s6.pcap");
    assertThat(decode(capture, "gtp && icmp", "gtp.teid").lines().distinct())
        .containsExactlyInAnyOrder("0x00001234", "0x00000099");
    assertThat(
            decode(capture, "gtp && (_ws.malformed || udp.checksum.status == 0)", "frame.number"))
        .isEmpty();
  }

  @Test
  void twoTeidsPartUnderCongestionAndOnlyBeaconsFindABreakOnAnIdleLink() {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 7s
        topology: {ring: 4}
        defaults: {link: {channel: 48, phy-rate: 6.5Mbit}}
        links:
          - {name: s1--s2, channel: 36}
          - {name: s2--s3, channel: 36}
          - {name: idle, endpoints: [s2, s4], channel: 11}
          - {name: noisy, endpoints: [s2, s4], channel: 1}
        control: {mode: sodalite, sample-period: 250ms, poll: 500ms, average-samples: 4, assumed-rate: 0, load-threshold: 50%}
        traffic:
          a: {type: udp, from: h1, to: h3, rate: 900kbit, teid: 1}
          b: {type: udp, from: h1, to: h3, rate: 800kbit, teid: 2}
        events:
          - {at: 0s, impair: noisy, loss: 85%}
          - {at: 6s, break: idle, silent: true}
        measure:
          one-way: {throughput: [s1, s2], from: 5s}
          other-way: {throughput: [s1, s4], from: 5s}
        """);

    assertThat(run.figures().get("load-moves").value()).isEqualTo(1);
    assertThat(Stream.of("one-way", "other-way").map(name -> run.figures().get(name).value()))
        .allMatch(rate -> rate > 700_000 && rate < 1_300_000);
    assertThat(run.flows().values()).allMatch(flow -> flow.lossRatio() == 0);
    assertThat(
            Labs.entries(run, "link-alarm").stream()
                .map(
                    alarm ->
                        Stream.of("name", "cause", "false_alarm")
                            .map(alarm.details()::get)
                            .toList())
                .distinct())
        .containsExactlyInAnyOrder(
            List.of("idle", "beacons", false), List.of("noisy", "beacons", true));
  }

  @Test
  void osmocomsEndsPassOnlyWhileTheirSessionIsAnnounced() {
    Path example = Installation.home().resolve("topologies/examples/osmo");
    try (LiveLab lab = Labs.HAULBED.up(example.resolve("scenario.yaml"))) {
      assertThat(lab.exec("controller", example.resolve("attach.sh").toString()).orThrow())
          .contains("before the session: 0 received", "with the session: 3 received");
      assertThat(lab.flows("s2")).contains("table=1");

      assertThat(curl(lab, "controller", "PUT", "{\"cell\": 7}").stdout())
          .contains("\"field\":\"cell\"")
          .endsWith("400");
      assertThat(curl(lab, "h1", "DELETE", "").status()).as("from a host").isNotZero();
      assertThat(curl(lab, "controller", "DELETE", "").stdout()).isEqualTo("204");
      assertThat(Stream.of("s1", "s2", "s3", "s4").map(lab::flows))
          .noneMatch(rules -> rules.contains("cookie=0x48428"));
    }
  }

  private static Output curl(LiveLab lab, String node, String method, String body) {
    return lab.exec(
        node,
        "curl",
        "-s",
        "--noproxy",
        "*",
        "-w",
        "%{http_code}",
        "-X",
        method,
        "-d",
        body,
        ControllerApi.ADDRESS + "/sessions/240010123456789");
  }

  private static String decode(Path pcap, String filter, String field) throws IOException {
    return Labs.shell(
            "tshark -n -r - -o udp.check_checksum:TRUE -Y \"$2\" -T fields -e \"$3\" <\"$1\"",
            pcap.toString(),
            filter,
            field)
        .orThrow();
  }
}
