package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Needs a kernel with netem and the Open vSwitch module, such as the one in ci/guest. */
@Tag("kernel")
class KernelIT extends Conformance {
  @Override
  List<String> flags() {
    return List.of();
  }

  @Override
  void assertMade(RunResult run) {
    assertThat(run.datapath()).isEqualTo("kernel");
    assertThat(run.impairment()).isEqualTo("netem");
  }

  /** Starting a lab is what takes time in a guest, so one lab has a link for each behaviour. */
  @Test
  void netemShapesLinksAndTheModuleForwards() throws IOException {
    RunResult run =
        play(
            """
            duration: 9s
            nodes: {a: host, b: host, c: host, d: host, e: host, f: host, g: host, h: host, s: switch}
            links:
              - {endpoints: [a, b], forward: {delay: 40ms, jitter: 20ms}}
              - {endpoints: [c, d], forward: {burst-loss: {enter: 5%, leave: 5%}}}
              - {endpoints: [e, f], forward: {delay: 100ms, rate: 500kbit, queue: 10, loss: 10%}}
              - {endpoints: [g, s]}
              - {endpoints: [s, h], forward: {delay: 10ms}}
            traffic:
              jittery: {type: ping, from: a, to: b, interval: 50ms}
              bursty: {type: ping, from: c, to: d, interval: 10ms, for: 6s}
              healed: {type: ping, from: c, to: d, interval: 50ms, start: 7500ms}
              flood: {type: udp, from: e, to: f, rate: 1Mbit, size: 1400, for: 7s}
              queued: {type: ping, from: e, to: f, interval: 50ms, start: 2s, for: 4s}
              steady: {type: ping, from: g, to: h, interval: 20ms}
            events:
              - {at: 2s, impair: [s, h], forward: {delay: 300ms}}
              - {at: 4s, impair: [s, h], forward: {delay: 100ms, jitter: 5ms, rate: 5Mbit}}
              - {at: 6s, impair: [s, h], forward: {delay: 0ms, jitter: 0ms}}
              - {at: 6500ms, impair: [c, d], burst-loss: none}
              - {at: 7s, exec: s, command: 'ovs-dpctl dump-flows >datapath.txt'}
              - {at: 7s, exec: controller, command: 'tc -n @wire qdisc >qdiscs.txt; ip -n @wire link >devices.txt'}
            """);
    Map<String, FlowResult> flows = run.flows();

    // ovs-dpctl asks the module, and knows nothing of a userspace datapath.
    assertThat(Files.readString(folder.resolve("datapath.txt")))
        .containsPattern("eth_type\\(0x0800\\).* packets:[1-9]\\d+");
    assertThat(Files.readString(folder.resolve("qdiscs.txt")))
        .containsPattern("netem .* delay 40ms +20ms");
    assertThat(Files.readString(folder.resolve("devices.txt")))
        .as("the delay line's taps")
        .contains(": w0@")
        .doesNotContainPattern(": d\\d+:");

    FlowResult jittery = flows.get("jittery");
    assertThat(jittery.rttMinMs()).isBetween(20.0, 30.0);
    assertThat(jittery.rttP50Ms()).isBetween(32.0, 52.0);
    assertThat(jittery.rttP95Ms()).isGreaterThan(52);
    assertThat(jittery.lossRatio()).isZero();

    // Bursts make the variance (2 - enter - leave) / (enter + leave) = 19 times larger.
    FlowResult bursty = flows.get("bursty");
    Labs.assertBinomial(bursty.lossRatio(), bursty.sent() / 19, 0.5);
    // Even loss of 50% would seldom take 15 probes in a row.
    assertThat(bursty.outageMs()).isGreaterThan(150);
    assertThat(flows.get("healed").lossRatio()).isZero();
    assertCounted(total("c--d", LinkSample::lost), missing(bursty));
    assertThat(total("c--d", LinkSample::queueDrops)).isZero();

    // Frames in flight take no room in the queue, whose 10 frames hold at most 231 ms.
    FlowResult flood = flows.get("flood");
    assertThat(flood.throughputBps()).isBetween(430_000L, 520_000L);
    assertThat(flows.get("queued").rttP50Ms()).isBetween(180.0, 360.0);
    long lost = total("e--f", LinkSample::lost);
    long sent = flood.sent() + flows.get("queued").sent();
    Labs.assertBinomial((double) lost / sent, sent, 0.1);
    assertCounted(
        lost + total("e--f", LinkSample::queueDrops),
        missing(flood) + missing(flows.get("queued")));

    FlowResult steady = flows.get("steady");
    assertThat(steady.lossRatio()).isZero();
    assertThat(steady.rttMaxMs()).isGreaterThanOrEqualTo(300);
    assertThat(steady.rttMinMs()).isLessThan(10);
  }

  @Test
  void theQuickstartMeetsItsExpectations() {
    Labs.HAULBED
        .command("run", "../topologies/quickstart.yaml", "--out", folder.resolve("out").toString())
        .orThrow();

    RunResult run = Labs.stored(folder);
    assertMade(run);
    assertThat(run.expectations()).hasSize(4);
    assertThat(run.passed()).isTrue();
  }

  private long total(String link, ToLongFunction<LinkSample> counter) throws IOException {
    return Labs.series(folder).links().get(link).forward().stream().mapToLong(counter).sum();
  }

  private static long missing(FlowResult flow) {
    return flow.sent() - flow.received();
  }

  /** A link also drops what is sent just outside a flow's measured time. */
  private static void assertCounted(long counted, long missing) {
    assertThat(missing).isPositive();
    assertThat(counted).isBetween(missing - 5, missing + 60);
  }
}
