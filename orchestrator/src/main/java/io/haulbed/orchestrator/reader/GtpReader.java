package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.BearerDemand;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Gtp;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.Quantities;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a flow's TEIDs and handovers. */
final class GtpReader {
  private static final Pattern TEID = Pattern.compile("0[xX]([0-9a-fA-F]{1,8})|(\\d{1,10})");

  private record Receiver(String host, long teid) {}

  private final Network network;
  private final RunLength runLength;
  private final Problems problems;
  private final boolean everyFlowHasOne;
  private final BearerReader bearers;
  private final Map<Receiver, String> owners = new HashMap<>();

  GtpReader(Network network, Control control, RunLength runLength, Problems problems) {
    this.network = network;
    this.runLength = runLength;
    this.problems = problems;
    bearers = new BearerReader(control, problems);
    everyFlowHasOne = control.mobileCore().isPresent() || control.equals(ControlReader.UNKNOWN);
  }

  Gtp read(String flow, Fields fields, String from, String to, Duration start) {
    if (fields.optional("teid", value -> Units.isWord(value, "none"), false)) {
      Stream.of("reverse-teid", "handovers").forEach(key -> fields.forbid(key, "needs a tunnel"));
      fields.forbid("bearer", "does not go with 'teid'");
      return Gtp.DECLINED;
    }
    Long teid = fields.optional("teid", GtpReader::teid);
    Long reverse = fields.optional("reverse-teid", GtpReader::teid);
    List<Gtp.Handover> ends = new ArrayList<>(List.of(new Gtp.Handover(start, from, to)));
    for (Value entry :
        fields.optional(
            "handovers",
            value -> Values.list(value, "[" + Section.HANDOVER.example() + "]"),
            List.<Value>of())) {
      problems.succeeds(
          () ->
              ends.add(
                  handover(
                      Fields.of(entry, Section.HANDOVER, problems), ends.get(ends.size() - 1))));
    }
    for (Gtp.Handover each : ends) {
      claim(flow, fields, "teid", teid, each.to());
      claim(flow, fields, "reverse-teid", reverse, each.from());
    }
    BearerDemand bearer = bearers.read(flow, fields, ends);
    if (!everyFlowHasOne && !fields.mentions("teid")) {
      fields.forbid("reverse-teid", "needs a 'teid', or mode sodalite");
      if (bearer == null && ends.size() > 1) {
        fields.forbid("handovers", "needs a 'teid', or mode sodalite or softmow");
      }
    }
    return new Gtp(teid, reverse, List.copyOf(ends.subList(1, ends.size())), false, bearer);
  }

  private Gtp.Handover handover(Fields fields, Gtp.Handover before) {
    fields.require("at");
    String end = fields.oneOf(List.of("from", "to"));
    String host =
        Problems.need(fields.optional(end, value -> network.host(value, "tunnels end at hosts")));
    Duration at = Problems.need(fields.optional("at", Units::time));
    if (at.compareTo(before.at()) <= 0) {
      throw fields
          .position("at")
          .invalid(
              "a handover must come after the flow's start and its earlier handovers, so after "
                  + Quantities.format(before.at()));
    }
    if (host.equals(before.from()) || host.equals(before.to())) {
      throw fields.position(end).invalid("the tunnel already ends at " + host);
    }
    if (network.isComplete() && !network.areConnected(host, before.from())) {
      throw fields
          .position(end)
          .invalid("no path of links connects " + host + " to " + before.from());
    }
    runLength.includeEvent(at, "the handover at " + Quantities.format(at), fields.position("at"));
    return end.equals("from")
        ? new Gtp.Handover(at, host, before.to())
        : new Gtp.Handover(at, before.from(), host);
  }

  private void claim(String flow, Fields fields, String key, @Nullable Long teid, String receiver) {
    String use = key + " of flow " + Problem.quote(flow);
    String owner = teid == null ? null : owners.putIfAbsent(new Receiver(receiver, teid), use);
    if (owner != null && !owner.equals(use)) {
      problems.add(
          fields.position(key),
          key + ": " + receiver + " already receives this TEID as the " + owner);
    }
  }

  private static long teid(Value value) {
    String expected = "a TEID from 1 to 0xffffffff, such as 0x1234";
    Matcher digits = TEID.matcher(Values.text(value, expected));
    long teid =
        !digits.matches()
            ? 0
            : digits.group(1) != null
                ? Long.parseLong(digits.group(1), 16)
                : Long.parseLong(digits.group(2));
    if (teid == 0 || teid > Gtp.LARGEST_TEID) {
      throw Values.unexpected(value, expected);
    }
    return teid;
  }
}
