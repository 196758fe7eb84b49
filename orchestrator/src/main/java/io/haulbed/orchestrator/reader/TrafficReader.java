package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Flow;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Slices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code traffic:}. */
final class TrafficReader {
  private static final Rate MIN_RATE = new Rate(1_000);
  private static final Rate DEFAULT_UDP_RATE = new Rate(1_000_000);
  private static final Duration PING_INTERVAL = Duration.ofMillis(100);
  private static final Duration MIN_PING_INTERVAL = Duration.ofMillis(2);
  private static final Duration REPORT_INTERVAL = Duration.ofMillis(500);
  private static final Duration MIN_REPORT_INTERVAL = Duration.ofMillis(100);
  private static final Duration MAX_INTERVAL = Duration.ofMinutes(1);

  /** Room for the timestamp that ping and iperf3 put in each packet. */
  private static final int MIN_PAYLOAD = 16;

  private static final int MAX_PAYLOAD = 65_507;
  private static final int MIN_TCP_SEGMENT = 88;
  private static final int MAX_TCP_SEGMENT = 8960;
  private static final Pattern ALGORITHM = Pattern.compile("[a-z][a-z0-9_]{0,14}");

  private final Network network;
  private final RunLength runLength;
  private final Problems problems;
  private final GtpReader gtp;
  private final Optional<Slices> slices;
  private final List<Flow> flows = new ArrayList<>();
  private final Map<String, FlowType> types = new HashMap<>();
  private Set<String> names = Set.of();
  private boolean failed;

  TrafficReader(Network network, Control control, RunLength runLength, Problems problems) {
    this.gtp = new GtpReader(network, control, runLength, problems);
    this.slices = control.slices();
    this.network = network;
    this.runLength = runLength;
    this.problems = problems;
  }

  void read(Fields root) {
    Map<String, Value.Member> entries = root.optional("traffic", TrafficReader::entries);
    if (entries == null) {
      failed = root.mentions("traffic");
      return;
    }
    names = entries.keySet();
    for (Value.Member entry : entries.values()) {
      problems.attempt(() -> Values.line(entry.key(), Limits.NAME_CHARACTERS));
      problems.succeeds(
          () -> flows.add(flow(entry.key(), Fields.of(entry.value(), Section.FLOW, problems))));
    }
  }

  /** The flows, each ending with the run at the latest. */
  List<Flow> flowsWithin(Duration duration) {
    return flows.stream()
        .map(
            flow ->
                new Flow(
                    flow.name(),
                    flow.type(),
                    flow.from(),
                    flow.to(),
                    flow.start(),
                    Collections.min(List.of(flow.length(), duration.minus(flow.start()))),
                    flow.rate(),
                    flow.peak(),
                    flow.interval(),
                    flow.size(),
                    flow.congestion(),
                    flow.gtp()))
        .toList();
  }

  /** The type of the flow that a value refers to by name. */
  FlowType typeOf(String name, Value reference) {
    if (!names.contains(name) && !failed) {
      throw reference.invalid("unknown flow " + quote(name) + Suggestions.hint(name, names));
    }
    return Problems.need(types.get(name));
  }

  private static Map<String, Value.Member> entries(Value value) {
    Map<String, Value.Member> entries =
        Values.mapping(value, "{bulk: " + Section.FLOW.example() + "}").members();
    Values.checkCount(value, entries.size(), Limits.FLOWS, "flows");
    return entries;
  }

  private Flow flow(Value.Scalar key, Fields fields) {
    if (key.position().line() == 0 && Stream.of("type", "from", "to").noneMatch(fields::mentions)) {
      throw key.invalid(
          "unknown flow " + quote(key.text()) + Suggestions.hint(key.text(), types.keySet()));
    }
    fields.require("type", "from", "to");
    FlowType type =
        fields.optional("type", value -> Values.constant(value, "type", FlowType.class));
    if (type != null) {
      types.put(key.text(), type);
    }
    String from = fields.optional("from", this::host);
    String to = fields.optional("to", this::host);
    if (from != null && to != null) {
      checkPath(from, to, fields.position("to"));
    }
    Duration start = fields.optional("start", Units::time, Duration.ZERO);
    Duration length =
        fields.optional("for", value -> Units.time(value, RunLength.MIN, Limits.RUN_TIME));
    runLength.includeFlow(start, length, fields);
    Rate rate = rate(fields, type);
    Duration interval = interval(fields, type);
    Integer size =
        fields.optional(
            "size",
            value ->
                type == FlowType.TCP
                    ? Units.bytes(value, MIN_TCP_SEGMENT, MAX_TCP_SEGMENT)
                    : Units.bytes(value, MIN_PAYLOAD, MAX_PAYLOAD));
    String congestion = fields.optional("congestion", TrafficReader::algorithm, "cubic");
    Rate peak =
        fields.optional(
            "peak", value -> Units.rateOrUnlimited(value, LinkValues.MIN_RATE), Rate.UNLIMITED);
    if (rate.isLimited() && peak.bitsPerSecond() < rate.bitsPerSecond()) {
      problems.add(
          fields.position("peak"),
          "'peak' cannot be below the 'rate' of " + Quantities.format(rate));
    }
    if (Problems.need(type) != FlowType.TCP) {
      fields.forbid("peak", "is only for tcp flows");
      fields.forbid("congestion", "is only for tcp flows");
    }
    return new Flow(
        key.text(),
        Problems.need(type),
        Problems.need(from),
        Problems.need(to),
        start,
        requireNonNullElse(length, Limits.RUN_TIME),
        rate,
        peak,
        interval,
        size,
        congestion,
        gtp.read(key.text(), fields, Problems.need(from), Problems.need(to), start));
  }

  private String host(Value value) {
    return network.host(value, "flows run between hosts");
  }

  private void checkPath(String from, String to, Position position) {
    if (from.equals(to)) {
      problems.add(position, "a flow cannot run from " + from + " to itself");
    } else if (network.isComplete() && !network.areConnected(from, to)) {
      problems.add(position, "no path of links connects " + from + " to " + to);
    } else {
      slices.ifPresent(all -> SliceChecks.checkFlow(all, network, from, to, position, problems));
    }
  }

  private static Rate rate(Fields fields, @Nullable FlowType type) {
    if (type == FlowType.PING) {
      fields.forbid("rate", "is not for ping flows; set 'interval' and 'size'");
      return Rate.UNLIMITED;
    }
    return type == FlowType.UDP
        ? fields.optional("rate", value -> Units.rate(value, MIN_RATE), DEFAULT_UDP_RATE)
        : fields.optional("rate", value -> Units.rateOrUnlimited(value, MIN_RATE), Rate.UNLIMITED);
  }

  private static Duration interval(Fields fields, @Nullable FlowType type) {
    boolean iperf = type == FlowType.TCP || type == FlowType.UDP;
    Duration min = iperf ? MIN_REPORT_INTERVAL : MIN_PING_INTERVAL;
    return fields.optional(
        "interval",
        value -> Units.wholeMilliseconds(value, min, MAX_INTERVAL),
        iperf ? REPORT_INTERVAL : PING_INTERVAL);
  }

  private static String algorithm(Value value) {
    String expected = "a congestion control algorithm such as cubic, reno or bbr";
    String name = Values.text(value, expected);
    if (!ALGORITHM.matcher(name).matches()) {
      throw Values.unexpected(value, expected);
    }
    return name;
  }
}
