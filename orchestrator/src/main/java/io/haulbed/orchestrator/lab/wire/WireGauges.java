package io.haulbed.orchestrator.lab.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.linux.BatchTool;
import io.haulbed.orchestrator.lab.linux.DeviceCounters;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Nftables;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.radio.Air;
import io.haulbed.orchestrator.radio.Radio;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads the wire's counters. It has a {@code tc} of its own, so that an event never waits for a
 * reading.
 */
public final class WireGauges implements AutoCloseable {
  private static final Pattern COUNTER = Pattern.compile("counter (w\\d+) \\{\\s+packets (\\d+)");

  private final NetworkNamespace namespace;
  private final List<Direction> directions;
  private final Nftables nftables;
  private final DelayLine delayLine;
  private final RadioMedium medium;
  private final List<TapLoop> loops;
  private final BatchTool tc;

  WireGauges(
      NetworkNamespace namespace,
      Plan plan,
      Nftables nftables,
      DelayLine delayLine,
      RadioMedium medium) {
    this.medium = medium;
    loops = List.of(delayLine.loop(), medium.loop());
    this.namespace = namespace;
    this.nftables = nftables;
    this.delayLine = delayLine;
    directions = plan.links().stream().flatMap(link -> Direction.of(link).stream()).toList();
    tc = BatchTool.tc(namespace);
  }

  BatchTool helper() {
    return tc;
  }

  public List<Gauges.LinkCounters> links() {
    Map<String, DeviceCounters> devices = DeviceCounters.of(namespace);
    Map<String, Long> lost = new HashMap<>();
    COUNTER
        .matcher(nftables.run("list counters netdev"))
        .results()
        .forEach(match -> lost.put(match.group(1), Long.valueOf(match.group(2))));
    Map<String, JsonNode> qdiscs = new HashMap<>();
    tc.query("qdisc show")
        .forEach(
            qdisc -> qdiscs.put(qdisc.path("dev").asText() + qdisc.path("kind").asText(), qdisc));
    List<Gauges.LinkCounters> counters = new ArrayList<>();
    for (Direction direction : directions) {
      // Unlike a device, tbf counts the headers of every frame in a burst.
      JsonNode shaper = requireNonNull(qdiscs.get(direction.exit() + "tbf"));
      long queueDrops = shaper.path("drops").asLong();
      // netem's count includes the drops of the queue below it.
      long bursts =
          qdiscs.getOrDefault(direction.exit() + "netem", shaper).path("drops").asLong()
              - queueDrops
              + delayLine.lost(direction);
      counters.add(
          new Gauges.LinkCounters(
              requireNonNull(devices.get(direction.entry())).receivedFrames(),
              shaper.path("bytes").asLong(),
              lost.getOrDefault(direction.entry(), 0L) + bursts,
              queueDrops + medium.queueDrops(direction)));
    }
    return counters;
  }

  public Map<Radio, Air.Usage> radios() {
    return medium.usage();
  }

  /** The frames that each of the wire's threads did not read in time. */
  public Map<String, Long> overflows() {
    Map<String, DeviceCounters> devices = DeviceCounters.of(namespace);
    return loops.stream()
        .collect(Collectors.toMap(TapLoop::title, loop -> loop.overflows(devices)));
  }

  public Map<String, Duration> cpuTimes() {
    return loops.stream().collect(Collectors.toMap(TapLoop::title, TapLoop::cpuTime));
  }

  public Gauges.Punctuality punctuality() {
    List<Gauges.Punctuality> each = loops.stream().map(TapLoop::punctuality).toList();
    return new Gauges.Punctuality(
        each.stream().mapToLong(Gauges.Punctuality::frames).sum(),
        each.stream().mapToLong(Gauges.Punctuality::late).sum());
  }

  @Override
  public void close() {
    tc.close();
  }
}
