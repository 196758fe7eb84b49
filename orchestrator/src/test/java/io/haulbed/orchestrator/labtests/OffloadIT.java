package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TCP in bursts must leave every impairment with the meaning that it has for single frames. */
class OffloadIT {
  private static final String CHAIN =
      "topology: {linear: 3}\ntraffic: {bulk: {type: tcp, from: h1, to: h3}}\n";

  @TempDir Path folder;

  @Test
  void aLossyLinkAmongFastOnesGetsSingleFrames() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
            nodes: {h1: host, h2: host, s1: switch, s2: switch, s3: switch}
            links:
              - endpoints: [h1, s1]
              - endpoints: [s1, s2]
              - {endpoints: [s2, s3], rate: 100Mbit, forward: {loss: 1%}}
              - endpoints: [s3, h2]
            traffic: {bulk: {type: tcp, from: h1, to: h2, for: 2s}}
            capture: [[s3, h2]]
            """);
    assertThat(run.flows().get("bulk").retransmissions()).isPositive();
    Path pcap = folder.resolve("out/runs/0001/captures/s3--h2.pcap");
    long arrived = Labs.count(pcap, "dst host 10.0.0.2");
    long lost =
        Labs.series(folder).links().get("s2--s3").forward().stream()
            .mapToLong(LinkSample::lost)
            .sum();
    assertThat(arrived).isGreaterThan(1000);
    Labs.assertBinomial(lost / (double) (arrived + lost), arrived + lost, 0.01);
    assertThat(Labs.count(pcap, "greater 1515")).isZero();
    assertThat(Labs.shell("tcpdump -Z root -nvr - -c 500 <\"$1\"", pcap.toString()).stdout())
        .contains("(correct)")
        .doesNotContain("incorrect");
  }

  @Test
  void theFirstPacketsSurviveTheControllerAndARateHolds() throws IOException {
    RunResult run =
        Labs.run(
            folder,
            """
            topology: {linear: 2}
            warm-up: false
            defaults: {link: {rate: 500Mbit}}
            traffic:
              voice: {type: udp, from: h1, to: h2, rate: 1Mbit, for: 300ms}
              bulk: {type: tcp, from: h1, to: h2, start: 500ms, for: 1500ms}
            """);
    assertThat(run.flows().get("voice").lossRatio()).isZero();
    long throughput = run.flows().get("bulk").throughputBps();
    assertThat(throughput).isBetween(50_000_000L, 490_000_000L);
    double onTheLink =
        Labs.series(folder).links().get("s1--s2").forward().stream()
            .mapToDouble(sample -> sample.throughputBps() * (double) sample.forMs())
            .sum();
    assertThat(onTheLink / 1500 / throughput)
        .as("every frame's headers are counted")
        .isGreaterThan(1.03);
  }

  @Test
  void anImpairmentByHandEndsTheBurstsOnItsLink() throws IOException {
    try (LiveLab lab = Labs.HAULBED.up(Labs.write(folder, CHAIN))) {
      lab.exec("h3", "iperf3", "--server", "--daemon").orThrow();
      await().until(() -> lab.exec("h3", "ss", "-ltn").stdout().contains(":5201"));
      assertThat(meanFrameAtS2(lab)).isGreaterThan(3000);
      lab.impair("s1", "s2", "loss=0.1%", "rate=200Mbit");
      assertThat(meanFrameAtS2(lab)).isBetween(1000.0, 1514.0);
    }
  }

  @Test
  void inBandControlWorksThroughItsLoss() {
    RunResult run =
        Labs.run(
            folder,
            """
            topology: {ring: 3}
            control: {channel: in-band}
            defaults: {link: {control-loss: 2%}}
            traffic: {bulk: {type: tcp, from: h2, to: h3, rate: 110Mbit, for: 3s}}
            events: [{at: 500ms, break: [s2, s3]}]
            """);
    assertThat(Labs.entries(run, "link-lost")).isNotEmpty();
    assertThat(run.flows().get("bulk").throughputBps())
        .as("more than was sent before the break")
        .isGreaterThan(25_000_000L);
  }

  private static double meanFrameAtS2(LiveLab lab) {
    double[] before = received(lab);
    lab.exec("h1", "iperf3", "--client", "h3", "--bytes", "10M").orThrow();
    double[] after = received(lab);
    return (after[0] - before[0]) / (after[1] - before[1]);
  }

  /** Bytes and packets. */
  private static double[] received(LiveLab lab) {
    String ports = "/sys/class/net/eth" + portTowardsS1(lab) + "/statistics/rx_";
    return lab.exec("s2", "cat", ports + "bytes", ports + "packets")
        .orThrow()
        .lines()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static int portTowardsS1(LiveLab lab) {
    return lab.inspect()
        .path("links")
        .valueStream()
        .filter(link -> link.path("name").asText().equals("s1--s2"))
        .findFirst()
        .orElseThrow()
        .path("ports")
        .path(1)
        .asInt();
  }
}
