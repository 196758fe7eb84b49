package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.linux.Checksums;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Offload;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Keeps TCP's bursts off the links that need single frames. The plan has allowed for its own
 * events, so only a change by hand takes a link out, and that is for good.
 */
final class Bursts {
  private static final int USUAL_LEAST_SEGMENTS = 2;

  private final Holder holder;
  private final Plan plan;
  private final Placement placement;
  private final Set<Integer> whole;

  Bursts(Holder holder, Plan plan, Placement placement) {
    this.holder = holder;
    this.plan = plan;
    this.placement = placement;
    whole = new HashSet<>(plan.offload().links());
  }

  /** Hosts that send no TCP flow never make bursts. */
  void configure() {
    Set<String> plain =
        plan.hosts().stream().map(PlannedHost::name).collect(Collectors.toCollection(HashSet::new));
    for (PlannedFlow flow : plan.flows()) {
      if (flow.type() == FlowType.TCP && plan.offload().isOn()) {
        plain.remove(flow.from().name());
      }
    }
    for (PlannedLink link : plan.links()) {
      for (Endpoint end : List.of(link.a(), link.b())) {
        if (plain.contains(end.node()) || (plan.offload().isOn() && !crosses(link))) {
          segmentAt(end);
        }
      }
    }
    // Under a peak rate the kernel would send a millisecond's worth at a time.
    setLeastSegments(
        flow -> Math.max(USUAL_LEAST_SEGMENTS, plan.offload().segmentsPerWrite(flow) / 2));
  }

  boolean crosses(PlannedLink link) {
    return whole.contains(link.index());
  }

  /** Has frames sent singly wherever these new states need it, and returns those links. */
  List<PlannedLink> withdrawFor(Map<PlannedLink, LinkState> states) {
    if (whole.isEmpty()) {
      return List.of();
    }
    boolean sameMtu =
        states.values().stream().allMatch(state -> holds(state, Offload::hasUsualMtu));
    List<PlannedLink> withdrawn =
        (sameMtu
                ? states.entrySet().stream()
                    .filter(each -> !holds(each.getValue(), this::allows))
                    .map(Map.Entry::getKey)
                : plan.links().stream())
            .filter(this::crosses)
            .toList();
    withdrawn.forEach(this::withdraw);
    return withdrawn;
  }

  void withdraw(PlannedLink link) {
    if (whole.remove(link.index())) {
      segmentAt(link.a());
      segmentAt(link.b());
      setLeastSegments(flow -> USUAL_LEAST_SEGMENTS);
    }
  }

  private void setLeastSegments(Function<PlannedFlow, Integer> segments) {
    plan.flows().stream()
        .filter(flow -> flow.type() == FlowType.TCP && plan.offload().everywhere())
        .collect(Collectors.toMap(flow -> flow.from().name(), segments, Math::min))
        .forEach(
            (host, least) ->
                holder.network(host).setIfPresent("ipv4/tcp_min_tso_segs", least.toString()));
  }

  private boolean allows(Impairment values) {
    return Offload.keepsMeaning(values)
        && (values.controlLoss().value() == 0
            || plan.offload().withControlLoss()
            || !plan.control().channel().isInBand());
  }

  private static boolean holds(LinkState state, Predicate<Impairment> test) {
    return test.test(state.forward()) && test.test(state.reverse());
  }

  private void segmentAt(Endpoint end) {
    Checksums.stopOffloading(holder.network(end.node()), placement.device(end));
  }
}
