package io.haulbed.orchestrator.reader;

import io.haulbed.controller.wan.Prefix;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.HostAddress;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import io.haulbed.orchestrator.scenario.SoftmowControl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the settings of mode {@code softmow}. */
final class SoftmowReader {
  private static final Duration LONGEST_IDLE = Duration.ofHours(1);

  private final Fields fields;
  private final Network network;
  private final Problems problems;
  private final List<CellularWan.Route> routes = new ArrayList<>();
  private final List<CellularWan.Middlebox> middleboxes = new ArrayList<>();
  private final boolean byLatency;
  private final Ratio threshold;
  private final Duration idleTimeout;
  private final @Nullable Duration optimizeEvery;
  private final Ratio loadBounds;
  private final @Nullable List<CellularWan.Region> regions;

  SoftmowReader(Fields fields, Network network, Problems problems) {
    this.fields = fields;
    this.network = network;
    this.problems = problems;
    byLatency =
        fields
            .optional(
                "shortest",
                value -> Values.choice(value, "metric", List.of("hops", "latency")),
                "hops")
            .equals("latency");
    threshold = fields.optional("fabric-threshold", Units::ratio, new Ratio(0.1));
    idleTimeout =
        fields.optional("idle-timeout", SoftmowReader::idleTimeout, Duration.ofSeconds(10));
    optimizeEvery =
        fields.optional(
            "optimize",
            value ->
                Units.isWord(value, "on-request")
                    ? Duration.ZERO
                    : Units.wholeMilliseconds(value, Duration.ofSeconds(1), Limits.RUN_TIME));
    loadBounds = fields.optional("load-bounds", Units::ratio, new Ratio(0.3));
    each("egress", Section.EGRESS, this::route);
    each("middleboxes", Section.MIDDLEBOX, this::middlebox);
    // Splitting a large network takes time, which other modes are spared unless they mention it.
    regions =
        hasTree()
            ? problems.attempt(() -> new RegionReader(fields, network, problems).read())
            : null;
  }

  Control control(Discovery discovery, Channel channel) {
    List<CellularWan.Region> tree =
        hasTree() ? Problems.need(regions) : new RegionReader(fields, network, problems).read();
    return new SoftmowControl(
        discovery,
        channel,
        new CellularWan(
            tree,
            List.copyOf(routes),
            List.copyOf(middleboxes),
            byLatency,
            threshold,
            idleTimeout,
            optimizeEvery,
            loadBounds));
  }

  /** A prefix or an address that none of the lab's own networks covers. */
  static HostAddress outside(Value value, String expected) {
    Prefix prefix =
        Prefix.parse(Values.text(value, expected))
            .orElseThrow(() -> Values.unexpected(value, expected));
    HostAddress address = new HostAddress(prefix.bits(), prefix.length());
    for (HostAddress own :
        List.of(
            HostAddress.AUTOMATIC_NETWORK,
            HostAddress.CONTROL_NETWORK,
            HostAddress.of(127, 0, 0, 0, 8),
            HostAddress.of(224, 0, 0, 0, 3))) {
      if (own.covers(address) && own.prefixLength() <= address.prefixLength()) {
        throw value.invalid(
            address
                + " lies in "
                + own
                + ", which is not on the Internet; use a range such as 203.0.113.0/24");
      }
    }
    return address;
  }

  private boolean hasTree() {
    return Stream.of("regions", "levels", "standby").anyMatch(fields::has);
  }

  private void each(String key, Section section, Consumer<Fields> reader) {
    for (Value entry :
        fields.optional(
            key, value -> Values.list(value, "[" + section.example() + "]"), List.<Value>of())) {
      problems.succeeds(() -> reader.accept(Fields.of(entry, section, problems)));
    }
  }

  private void route(Fields route) {
    route.require("at", "prefix");
    String host = route.optional("at", value -> network.host(value, "an egress point is a host"));
    HostAddress prefix =
        Problems.need(
            route.optional("prefix", value -> outside(value, "a prefix such as 203.0.113.0/24")));
    if (routes.stream()
        .anyMatch(other -> other.host().equals(host) && other.prefix().equals(prefix))) {
      throw route.position("prefix").invalid(host + " already has a route to " + prefix);
    }
    routes.add(
        new CellularWan.Route(
            Problems.need(host),
            prefix,
            route.optional("hops", value -> Values.integer(value, 0, 255), 0),
            route.optional(
                "latency",
                value -> Units.time(value, Duration.ZERO, Duration.ofSeconds(10)),
                Duration.ZERO)));
  }

  private void middlebox(Fields box) {
    box.require("at", "type");
    String type = box.optional("type", Values::safeName);
    String host =
        Problems.need(box.optional("at", value -> network.host(value, "a middlebox is a host")));
    if (Stream.concat(
            routes.stream().map(CellularWan.Route::host),
            middleboxes.stream().map(CellularWan.Middlebox::host))
        .anyMatch(host::equals)) {
      throw box.position("at").invalid(host + " is already an egress point or a middlebox");
    }
    middleboxes.add(
        new CellularWan.Middlebox(
            host,
            Problems.need(type),
            box.optional(
                "capacity",
                value -> Units.rateOrUnlimited(value, LinkValues.MIN_RATE),
                Rate.UNLIMITED)));
  }

  private static Duration idleTimeout(Value value) {
    Duration time = Units.time(value, Duration.ofSeconds(1), LONGEST_IDLE);
    if (time.toNanosPart() != 0) {
      throw value.invalid("OpenFlow counts idle time in whole seconds");
    }
    return time;
  }
}
