package io.haulbed.orchestrator.convert.script;

import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.scenario.FlowType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes a flow as the command line of its sender. */
final class FlowRows {
  private FlowRows() {}

  static Python of(PlannedFlow flow, Omissions omissions) {
    if (flow.tunnel() != null) {
      omissions.add(
          flow.bearer().isPresent() ? "bearers and handovers" : "GTP-U tunnels and handovers",
          flow.name());
    }
    boolean ping = flow.type() == FlowType.PING;
    List<Python> row =
        new ArrayList<>(
            List.of(
                Python.text(flow.name()),
                Python.seconds(flow.start()),
                Python.text(flow.from().name()),
                Python.text(flow.to().name()),
                Python.texts(ping ? ping(flow) : iperf(flow, omissions))));
    if (!ping) {
      row.add(Python.code(flow.serverPort()).named("port"));
    }
    return Python.call("Flow", row);
  }

  private static List<String> ping(PlannedFlow flow) {
    long count = Math.max(1, flow.length().dividedBy(flow.interval()));
    return words(
        "ping", "-q", "-c", count, "-i", interval(flow), "-s", flow.size(), flow.to().ip());
  }

  private static List<String> iperf(PlannedFlow flow, Omissions omissions) {
    long seconds = flow.length().plusNanos(999_999_999).toSeconds();
    if (flow.length().toNanosPart() != 0) {
      omissions.add("parts of a second, as iperf3 runs for whole ones", flow.name());
    }
    List<String> command =
        new ArrayList<>(words("iperf3", "-c", flow.to().ip(), "-t", seconds, "-i", interval(flow)));
    if (flow.rate().isLimited()) {
      command.addAll(words("-b", flow.rate().bitsPerSecond()));
    }
    if (flow.peak().isLimited()) {
      command.addAll(words("--fq-rate", flow.peak().bitsPerSecond()));
    }
    command.addAll(
        flow.type() == FlowType.UDP
            ? words("-u", "-l", flow.size())
            : words("-M", flow.size(), "-C", flow.congestion()));
    return command;
  }

  private static String interval(PlannedFlow flow) {
    return Python.seconds(flow.interval()).flat();
  }

  private static List<String> words(Object... words) {
    return Stream.of(words).map(Object::toString).toList();
  }
}
