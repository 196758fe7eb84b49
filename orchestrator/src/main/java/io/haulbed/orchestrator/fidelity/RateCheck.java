package io.haulbed.orchestrator.fidelity;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.results.Figures;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.scenario.Node;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Compares what a flow was to offer with what it achieved, and asks whether the network explains a
 * shortfall.
 */
record RateCheck(Plan plan, Observations seen, PlannedFlow flow, FlowResult result) {
  private static final double UDP_SENT_SHARE = 0.95;
  private static final double PING_SENT_SHARE = 0.8;
  private static final double TCP_SHARE = 0.9;
  private static final double MOST_SHARE = 1.05;

  /** A tool needs a moment to start, which matters in a short flow. */
  private static final long START_ALLOWANCE_MS = 100;

  /** A link that carries this share of its rate is a bottleneck. */
  private static final double FULL = 0.8;

  /** In fewer round trips than this, slow start can explain a shortfall. */
  private static final int ROUND_TRIPS_TO_SETTLE = 100;

  /** Linux's default buffers let TCP have about this much in flight. */
  private static final double WINDOW_BITS = 8 * 2e6;

  Optional<String> complaint() {
    double seconds = (result.forMs() - START_ALLOWANCE_MS) / 1000.0;
    Long sent = result.sent();
    Long throughput = result.throughputBps();
    String name = "flow " + flow.name();
    if (flow.type() == FlowType.UDP
        && sent != null
        && 8.0 * (sent + 1) * flow.size()
            < UDP_SENT_SHARE * flow.rate().bitsPerSecond() * seconds) {
      return Optional.of(
          name
              + " was to offer "
              + rate(flow.rate().bitsPerSecond())
              + ", but its sender managed only "
              + rate(8000.0 * sent * flow.size() / result.forMs()));
    }
    if (throughput != null
        && (double) throughput
            > MOST_SHARE * flow.rate().bitsPerSecond() + 16_000.0 * flow.size() / result.forMs()) {
      return Optional.of(
          name
              + " delivered more than the "
              + rate(flow.rate().bitsPerSecond())
              + " that it was to offer, so it was stopped late");
    }
    long probes = result.forMs() / flow.interval().toMillis();
    if (flow.type() == FlowType.PING
        && sent != null
        && sent + 1 < PING_SENT_SHARE * 1000 * seconds / flow.interval().toMillis()) {
      return Optional.of(name + " was to send " + probes + " probes, but ping sent only " + sent);
    }
    if (flow.type() == FlowType.TCP
        && throughput != null
        && throughput * result.forMs() / 1000.0
            < TCP_SHARE
                * Math.min(flow.rate().bitsPerSecond(), flow.peak().bitsPerSecond())
                * seconds
        && !networkHeldTcpBack(throughput)) {
      String offer =
          flow.rate().isLimited()
              ? " of the " + rate(flow.rate().bitsPerSecond()) + " that it offered"
              : "";
      return Optional.of(
          name
              + " reached "
              + rate(throughput)
              + offer
              + " although no link held it back, so that figure is this machine's limit");
    }
    return Optional.empty();
  }

  private boolean networkHeldTcpBack(long throughput) {
    List<PathSample> paths = seen.paths().getOrDefault(flow.name(), List.of());
    if (paths.size() != 1
        || !paths.get(0).complete()
        || controlLosesPackets()
        || plan.events().stream().anyMatch(event -> interrupts(event, paths.get(0)))) {
      return true;
    }
    List<PlannedLink> links =
        plan.links().stream().filter(link -> paths.get(0).links().contains(link.name())).toList();
    double roundTrip =
        2
            * links.stream()
                .mapToDouble(
                    link ->
                        values(link)
                                .mapToLong(each -> each.delay().plus(each.jitter()).toNanos())
                                .max()
                                .orElse(0)
                            / 1e9)
                .sum();
    return result.forMs() / 1000.0 < ROUND_TRIPS_TO_SETTLE * roundTrip
        || throughput * roundTrip > WINDOW_BITS / 2
        || links.stream().anyMatch(link -> limits(link) || waitedForAirtime(link));
  }

  private boolean waitedForAirtime(PlannedLink link) {
    return seen.radios().stream()
        .filter(each -> link.radios().contains(new Radio(each.node(), each.channel())))
        .flatMap(each -> each.samples().stream())
        .anyMatch(
            sample -> isDuringFlow(sample.atMs(), sample.forMs()) && sample.backlog() >= FULL);
  }

  private boolean isDuringFlow(long atMs, long forMs) {
    return atMs + forMs > flow.start().toMillis() && atMs < flow.end().toMillis();
  }

  /** A break that healed between two looks at the path still costs TCP time. */
  private boolean interrupts(PlannedEvent event, PathSample path) {
    // The acknowledgements may take another path, and a break of any link at the same nodes could
    // be on it.
    boolean near =
        cutBy(event.action())
                .anyMatch(link -> !Collections.disjoint(link.endpoints(), path.nodes()))
            || (event.action() instanceof Action.Stop stop
                && (path.nodes().contains(stop.target()) || stop.target().equals(Node.CONTROLLER)));
    return near && event.at().compareTo(flow.start()) >= 0 && event.at().compareTo(flow.end()) < 0;
  }

  private Stream<PlannedLink> cutBy(Action action) {
    if (action instanceof Action.SwitchRadios power) {
      return plan.links().stream()
          .filter(link -> !Collections.disjoint(link.radios(), power.radios()));
    }
    if (action instanceof Action.Reach reach) {
      return reach.links().stream();
    }
    return action instanceof Action.Break cut ? cut.links().stream() : Stream.empty();
  }

  /** Lost control packets can take a route away for a moment anywhere, unseen by the monitor. */
  private boolean controlLosesPackets() {
    return plan.control().channel().loss().value() > 0
        || plan.events().stream()
            .anyMatch(event -> event.action() instanceof Action.ImpairController)
        || plan.links().stream()
            .flatMap(this::values)
            .anyMatch(each -> each.controlLoss().value() > 0);
  }

  private boolean limits(PlannedLink link) {
    long slowest = values(link).mapToLong(each -> each.rate().bitsPerSecond()).min().orElseThrow();
    LinkSeries series = requireNonNull(seen.links().get(link.name()));
    return Stream.concat(series.forward().stream(), series.reverse().stream())
        .filter(sample -> isDuringFlow(sample.atMs(), sample.forMs()))
        .anyMatch(
            sample ->
                sample.lost() + sample.queueDrops() > 0
                    || sample.throughputBps() >= FULL * slowest);
  }

  /** The values that a link starts with or is given. */
  private Stream<Impairment> values(PlannedLink link) {
    Stream<Impairment> later =
        plan.events().stream()
            .flatMap(
                event ->
                    event.action() instanceof Action.Impair impair
                        ? impair.changes().stream()
                        : Stream.empty())
            .filter(each -> each.link().index() == link.index())
            .flatMap(
                each ->
                    Stream.of(
                        each.change().forward().applyTo(link.forward()),
                        each.change().reverse().applyTo(link.reverse())));
    return Stream.concat(Stream.of(link.forward(), link.reverse()), later);
  }

  private static String rate(Number bitsPerSecond) {
    return Figures.show(bitsPerSecond, Metric.Unit.BITS_PER_SECOND);
  }
}
