package io.haulbed.orchestrator.lab.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.BurstLoss;
import io.haulbed.orchestrator.scenario.Impairment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The queueing disciplines of one direction: netem where the kernel has it, then tbf, then a queue
 * counted in packets. They are always present and only ever changed, because replacing one drops
 * what it holds.
 *
 * @param bursts whether a packet may be many frames, so that the queue must count bytes
 */
record Shaping(String device, boolean netem, boolean bursts, Impairment values) {
  /** Stands for no limit: far above what a veth carries. */
  private static final long UNLIMITED_BITS = 1_000_000_000_000L;

  /** The bucket covers this many seconds, so a timer that fires late does not cost throughput. */
  private static final double BURST_SECONDS = 0.002;

  private static final int NETEM_LIMIT_PACKETS = 1_000_000;

  List<String> create() {
    List<String> commands = new ArrayList<>(commands("add"));
    commands.add("qdisc add dev " + device + queue());
    return commands;
  }

  /** Nothing if the kernel already has these values. */
  List<String> changeFrom(Shaping old) {
    if (old.bursts != bursts) {
      return Commands.join(change(), List.of("qdisc replace dev " + device + queue()));
    }
    return change().equals(old.change()) ? List.of() : change();
  }

  /** Changing tbf's limit changes its queue's limit too. */
  List<String> change() {
    return commands("change");
  }

  /** Says whether the kernel's answer to {@code qdisc show} holds these values. */
  boolean isShownBy(List<JsonNode> qdiscs) {
    JsonNode delay = options(qdiscs, "netem").path("delay");
    return options(qdiscs, "tbf").path("rate").asLong() == bitsPerSecond() / 8
        && options(qdiscs, queueKind()).path("limit").asInt() == queueLimit()
        && (!netem
            || (isNear(delay.path("delay"), values.delay())
                && isNear(delay.path("jitter"), values.jitter())));
  }

  private String queue() {
    // A queue of another kind needs another handle.
    return " parent 2:1 handle "
        + (bursts ? "4: " : "3: ")
        + queueKind()
        + " limit "
        + queueLimit();
  }

  private String queueKind() {
    return bursts ? "bfifo" : "pfifo";
  }

  private int queueLimit() {
    return values.queuePackets() * (bursts ? values.frameBytes() : 1);
  }

  private List<String> commands(String verb) {
    String start = "qdisc " + verb + " dev " + device;
    long burst =
        Math.max(2L * values.frameBytes(), Math.round(bitsPerSecond() / 8.0 * BURST_SECONDS));
    String tbf =
        " handle 2: tbf rate " + bitsPerSecond() + "bit burst " + burst + " limit " + queueLimit();
    return netem
        ? List.of(start + " root handle 1: netem" + netemOptions(), start + " parent 1:1" + tbf)
        : List.of(start + " root" + tbf);
  }

  private String netemOptions() {
    BurstLoss burst = values.burstLoss();
    String loss =
        Stream.of(burst.enter(), burst.leave(), burst.bad(), burst.good())
            .map(ratio -> String.format(Locale.ROOT, " %.8f%%", 100 * ratio.value()))
            .collect(Collectors.joining("", " loss gemodel", ""));
    // With a rate of its own, netem keeps jittered packets in order.
    return " limit "
        + NETEM_LIMIT_PACKETS
        + " delay "
        + micros(values.delay())
        + " "
        + micros(values.jitter())
        + " rate "
        + UNLIMITED_BITS
        + "bit"
        + (burst.losesPackets() ? loss : "");
  }

  private long bitsPerSecond() {
    return Math.min(UNLIMITED_BITS, values.rate().bitsPerSecond());
  }

  private static String micros(Duration time) {
    return time.toNanos() / 1000 + "us";
  }

  /** tc prints seconds with few digits. */
  private static boolean isNear(JsonNode seconds, Duration expected) {
    return Math.abs(seconds.asDouble() * 1e9 - expected.toNanos())
        <= 2000 + expected.toNanos() / 1000.0;
  }

  private static JsonNode options(List<JsonNode> qdiscs, String kind) {
    return qdiscs.stream()
        .filter(qdisc -> qdisc.path("kind").asText().equals(kind))
        .map(qdisc -> qdisc.path("options"))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }
}
