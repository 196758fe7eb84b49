package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.results.FlowSample;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoftmowIT {
  @TempDir Path folder;

  private static List<Object> details(RunResult run, String type, String action, String key) {
    return Labs.entries(run, type).stream()
        .filter(entry -> action.isEmpty() || action.equals(entry.details().get("action")))
        .map(entry -> entry.details().get(key))
        .toList();
  }

  /** Calls the management plane from the controller's own namespace. */
  private static JsonNode api(LiveLab lab, String method, String path, String body)
      throws IOException {
    return new ControllerApi(
            new NetworkNamespace(
                Path.of("/proc/" + RunningLab.named(lab.name()).get(0).pid() + "/ns/net")))
        .call(method, path, body.isEmpty() ? null : Json.MAPPER.readTree(body.replace('\'', '"')))
        .json();
  }

  @Test
  void threeLevelsCarryBearersThroughHandoversAndABreak() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 10s
        topology: {ring: 6}
        nodes: {gate: host, firewall: host}
        links: [{endpoints: [gate, s1]}, {endpoints: [firewall, s3]}]
        defaults: {link: {delay: 10ms}}
        control:
          mode: softmow
          regions: {a: [s1, s2], b: [s3, s4], c: [s5, s6], m: [a, b]}
          idle-timeout: 2s
          link-timeout: 20s
          egress: [{at: gate, prefix: 203.0.113.0/24, hops: 10, latency: 15ms}]
          middleboxes: [{at: firewall, type: firewall}]
        traffic:
          plain: {type: ping, from: h2, to: h5, size: 1472}
          chained: {type: ping, from: h2, to: h1, bearer: {chain: [firewall], rate: 1Mbit}}
          refused: {type: ping, from: h4, to: gate, bearer: {address: 203.0.113.9, max-hops: 12}}
          web: {type: ping, from: h2, to: h6, bearer: {address: 203.0.113.7}}
          call:
            {type: tcp, from: h1, to: h6, rate: 1Mbit, bearer: {address: 203.0.113.5},
             handovers: [{at: 1s, from: h2}, {at: 2s, from: h3}, {at: 3s, from: h5}]}
          roaming: {type: ping, from: h4, to: h1, interval: 10ms, for: 3s, handovers: [{at: 1500ms, from: h6}]}
        events: [{at: 6s, break: [s4, s5]}, {at: 6s, break: [s2, s3]}, {at: 6500ms, restore: [s2, s3]}]
        capture: [[s1, s2], [s2, s3], [s1, s6], [firewall, s3]]
        """);

    assertThat(details(run, "bearer", "handover", "controller"))
        .containsExactly("a", "root", "m", "root");
    assertThat(details(run, "handover", "", "inter_region"))
        .containsExactly(false, true, true, true);
    assertThat(details(run, "bearer", "idle", "dedicated"))
        .as("the warm-up's bearers")
        .contains(false);
    assertThat(details(run, "bearer", "release", "station")).containsExactly("h6");
    assertThat(details(run, "bearer-refused", "", "reason").get(0))
        .asString()
        .contains("the shortest has 13 hops");
    assertThat(run.flows().get("refused").received()).isZero();
    assertThat(run.flows().get("roaming").lossRatio()).isZero();
    assertThat(run.flows().get("web").rttMinMs()).as("one link and the Internet").isGreaterThan(50);
    assertThat(
            Labs.samples(folder, "call").stream()
                .filter(sample -> sample.atMs() > 7000)
                .mapToLong(FlowSample::throughputBps)
                .sum())
        .isPositive();
    assertThat(Labs.entries(run, "link-lost"))
        .extracting(entry -> entry.details().get("from") + " " + entry.details().get("controller"))
        .containsOnly("s4 root", "s5 root", "s2 m", "s3 m");
    Map<String, List<PathSample>> paths = Labs.series(folder).paths();
    assertThat(paths.get("chained").get(0).nodes())
        .containsExactly("h2", "s2", "s3", "firewall", "s3", "s2", "s1", "h1");
    assertThat(paths.get("web").get(0).nodes()).containsExactly("h2", "s2", "s1", "gate");
    assertThat(paths.get("plain")).anyMatch(path -> path.complete() && path.nodes().size() == 6);

    Path captures = folder.resolve("out/runs/0001/captures");
    for (String link : List.of("s1--s2", "s2--s3", "s1--s6")) {
      Path pcap = captures.resolve(link + ".pcap");
      assertThat(Labs.count(pcap, "ether proto 0x8847")).isGreaterThan(10);
      assertThat(
              Labs.count(
                  pcap,
                  "not ether proto 0x88cc and not (ether proto 0x8847 and ether[16] & 1 = 1)"))
          .as("frames without exactly one label")
          .isZero();
    }
    assertThat(Files.readString(captures.resolve("s1--s6.pcap"), StandardCharsets.ISO_8859_1))
        .as("the probes' stack")
        .contains("root/m", "m/a", "a/1");
    assertThat(Labs.count(captures.resolve("firewall--s3.pcap"), "icmp and ip[8] = 63"))
        .isPositive();
    assertThat(run.flows().get("plain").received()).as("full-size frames").isGreaterThan(20);
  }

  @Test
  void aStandbyTakesOverAndServesAHandoverThatCameMeanwhile() {
    RunResult run =
        Labs.run(
            folder,
            """
        duration: 8s
        topology: {linear: 3}
        control: {mode: softmow, regions: {a: [s1, s2], b: [s3]}, standby: true}
        traffic:
          roaming: {type: ping, from: h2, to: h1, handovers: [{at: 1s, from: h3}]}
        events: [{at: 500ms, stop: controller}]
        """);

    // On a busy machine an expired session may have put one master into the other process.
    assertThat(Set.copyOf(details(run, "master", "", "controller"))).hasSizeGreaterThan(1);
    assertThat(details(run, "bearer", "handover", "controller")).containsExactly("root");
    assertThat(run.flows().get("roaming").lossRatio()).isZero();
  }

  @Test
  void aSwitchChangesRegionUnderTrafficAndRulesGoWithTheirBearers() throws Exception {
    try (LiveLab lab =
        Labs.HAULBED.up(
            Labs.write(
                folder,
                """
        topology: {linear: 4}
        control:
          mode: softmow
          regions: {a: [s1, s2], b: [s3, s4]}
          optimize: on-request
          load-bounds: 100%
          link-timeout: 20s
          egress: [{at: h4, prefix: 203.0.113.0/24}]
        """))) {
      String bearer = "{'source': '192.0.2.1', 'destination': '203.0.113.1', ";
      assertThat(
              api(lab, "POST", "/bearers", bearer + "'station': 'h2', 'max_hops': 1}")
                  .path("error")
                  .asText())
          .contains("the shortest has 2 hops");
      assertThat(api(lab, "POST", "/bearers", bearer + "'station': 'h4'}").path("field").asText())
          .isEqualTo("station");
      assertThat(lab.flows("s2")).doesNotContain("192.0.2.1");
      assertThat(
              api(lab, "POST", "/bearers", bearer + "'station': 'h3', 'idle_s': 0}")
                  .path("controller")
                  .asText())
          .isEqualTo("b");
      api(lab, "POST", "/handovers", bearer + "'station': 'h3', 'to': 'h2'}");
      api(lab, "POST", "/handovers", bearer + "'station': 'h2', 'to': 'h3'}");
      List<Process> pings =
          List.of(
              lab.start("h1", "ping", "-q", "-c", "150", "-i", "0.05", "203.0.113.8"),
              lab.start("h2", "ping", "-q", "-c", "150", "-i", "0.05", "h1"));
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () ->
                  lab.flows("s1").contains("203.0.113.8")
                      && lab.flows("s1").contains("nw_dst=10.0.0.2"));

      JsonNode regions = api(lab, "POST", "/optimizations", "");

      assertThat(pings).as("the pings outlast the move").allMatch(Process::isAlive);
      assertThat(regions.at("/a/switches").size()).as(regions.toString()).isIn(1, 3);
      assertThat(regions.at("/root/links")).hasSize(1);
      for (Process ping : pings) {
        assertThat(Output.of(ping).stdout()).contains("150 received");
      }

      api(lab, "POST", "/releases", bearer + "'station': 'h3'}");
      await().atMost(Duration.ofSeconds(30)).until(() -> !lab.flows("s3").contains("192.0.2.1"));
    }
  }
}
