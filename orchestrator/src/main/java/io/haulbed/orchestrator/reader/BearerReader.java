package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.BearerDemand;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Gtp;
import io.haulbed.orchestrator.scenario.HostAddress;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Rate;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a flow's {@code bearer}. A flow that is handed over outside GTP-U gets one unasked. */
final class BearerReader {
  private final Control control;
  private final Problems problems;
  private final Map<HostAddress, String> receivers = new HashMap<>();

  BearerReader(Control control, Problems problems) {
    this.control = control;
    this.problems = problems;
  }

  /**
   * Null if the flow has none.
   *
   * @param ends its hosts at the start, and after each handover
   */
  @Nullable BearerDemand read(String flow, Fields fields, List<Gtp.Handover> ends) {
    BearerDemand asked =
        fields.optional(
            "bearer", value -> demand(flow, Fields.of(value, Section.BEARER, problems)));
    CellularWan wan = control.wan().orElse(null);
    if (wan == null) {
      if (asked != null && !control.equals(ControlReader.UNKNOWN)) {
        problems.warn(
            fields.position("bearer"),
            "'bearer' is for mode softmow" + ControlReader.UNUSED + control.mode());
      }
      return null;
    }
    if (fields.mentions("teid")) {
      fields.forbid("bearer", "does not go with 'teid'");
      return null;
    }
    if (asked == null && ends.size() == 1) {
      return null;
    }
    for (Gtp.Handover each : ends) {
      Position position = fields.position(each.equals(ends.get(0)) ? "from" : "handovers");
      if (!wan.isStation(each.from())) {
        problems.add(
            position,
            "a bearer starts at a base station, and "
                + each.from()
                + " is an egress point or a middlebox");
      } else if (!each.to().equals(ends.get(0).to())) {
        problems.add(position, "only a bearer's 'from' end can be handed over");
      }
    }
    return requireNonNullElse(asked, BearerDemand.ANY);
  }

  private BearerDemand demand(String flow, Fields fields) {
    return new BearerDemand(
        fields.optional("address", value -> address(flow, value)),
        fields.optional("max-hops", value -> Values.integer(value, 0, 10_000)),
        fields.optional(
            "max-latency", value -> Units.time(value, Duration.ZERO, Duration.ofHours(1))),
        fields.optional("rate", value -> Units.rate(value, new Rate(0)), new Rate(0)),
        fields.optional("chain", BearerReader::chain, List.of()),
        fields.optional("global", Values::flag, false));
  }

  private HostAddress address(String flow, Value value) {
    String expected = "an address such as 203.0.113.5";
    HostAddress address = SoftmowReader.outside(value, expected);
    if (address.prefixLength() != Integer.SIZE) {
      throw Values.unexpected(value, expected);
    }
    String other = receivers.putIfAbsent(address, flow);
    if (other != null) {
      throw value.invalid(address.dotted() + " is already the receiver of flow " + quote(other));
    }
    return address;
  }

  private static List<String> chain(Value value) {
    List<String> types = Values.oneOrMore(value).stream().map(Values::safeName).toList();
    if (Set.copyOf(types).size() < types.size()) {
      throw value.invalid("a chain passes each type of middlebox once");
    }
    return types;
  }
}
