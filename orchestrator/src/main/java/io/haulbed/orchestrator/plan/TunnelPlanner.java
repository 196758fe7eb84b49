package io.haulbed.orchestrator.plan;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.scenario.BearerDemand;
import io.haulbed.orchestrator.scenario.Flow;
import io.haulbed.orchestrator.scenario.Gtp;
import io.haulbed.orchestrator.scenario.HostAddress;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.MobileCore;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives flows their GTP-U tunnels, and times their sessions. */
final class TunnelPlanner {

  private static final int SMALLEST_MTU = 128;

  /**
   * A session is set up this long before its flow starts, and earlier for each that starts with it.
   */
  private static final Duration LEAD = Duration.ofMillis(200);

  private static final Duration TIME_FOR_A_SETUP = Duration.ofMillis(20);

  private final boolean everyFlow;
  private final int linkMtu;
  private final Set<Long> taken = new HashSet<>();
  private long lastTeid;

  TunnelPlanner(Scenario scenario, int linkMtu) {
    everyFlow = scenario.control().mobileCore().isPresent();
    this.linkMtu = linkMtu;
    scenario.flows().stream()
        .flatMap(flow -> Stream.of(flow.gtp().teid(), flow.gtp().reverseTeid()))
        .filter(Objects::nonNull)
        .forEach(taken::add);
  }

  @Nullable PlannedTunnel tunnel(Flow flow, int index) {
    Gtp gtp = flow.gtp();
    String fromIp = PlannedTunnel.INNER_NETWORK.plus(2 * index + 1).dotted();
    HostAddress to = PlannedTunnel.INNER_NETWORK.plus(2 * index + 2);
    BearerDemand bearer = gtp.bearer();
    if (bearer != null) {
      return new PlannedTunnel(
          0, 0, fromIp, Objects.requireNonNullElse(bearer.address(), to).dotted(), linkMtu, bearer);
    }
    if (gtp.declined() || (gtp.teid() == null && !everyFlow)) {
      return null;
    }
    if (linkMtu < SMALLEST_MTU + PlannedTunnel.OVERHEAD_BYTES) {
      throw new InvalidInputException(
          "flow "
              + Problem.quote(flow.name())
              + " travels in GTP-U, which needs an 'mtu' of at least "
              + (SMALLEST_MTU + PlannedTunnel.OVERHEAD_BYTES)
              + " on every link, not "
              + linkMtu);
    }
    return new PlannedTunnel(
        Objects.requireNonNullElseGet(gtp.teid(), this::freeTeid),
        Objects.requireNonNullElseGet(gtp.reverseTeid(), this::freeTeid),
        fromIp,
        to.dotted(),
        linkMtu - PlannedTunnel.OVERHEAD_BYTES,
        null);
  }

  long freeTeid() {
    do {
      lastTeid++;
    } while (taken.contains(lastTeid));
    return lastTeid;
  }

  /** In order of time. */
  List<SessionStep> sessions(Scenario scenario, List<PlannedNode> nodes, List<PlannedFlow> flows) {
    Map<String, PlannedHost> hosts = new LinkedHashMap<>();
    nodes.stream()
        .filter(PlannedHost.class::isInstance)
        .forEach(node -> hosts.put(node.name(), (PlannedHost) node));
    List<SessionStep> steps = new ArrayList<>();
    Map<Duration, Integer> startingTogether = new HashMap<>();
    for (PlannedFlow flow : flows) {
      PlannedTunnel tunnel = flow.tunnel();
      if (tunnel == null) {
        continue;
      }
      Duration lead =
          LEAD.plus(
              TIME_FOR_A_SETUP.multipliedBy(
                  startingTogether.merge(flow.start(), 1, Integer::sum) - 1));
      SessionStep step =
          new SessionStep(
              Collections.max(List.of(Duration.ZERO, flow.start().minus(lead))),
              SessionStep.Kind.SETUP,
              flow.index() + 1L,
              flow.from(),
              flow.to(),
              tunnel.teid(),
              tunnel.reverseTeid(),
              flow);
      steps.add(step);
      // The last request must get there, and its reply back.
      Duration release = flow.end().plus(flow.drain().multipliedBy(2));
      for (Gtp.Handover handover : scenario.flows().get(flow.index()).gtp().handovers()) {
        step =
            step.then(
                handover.at(),
                SessionStep.Kind.HANDOVER,
                requireNonNull(hosts.get(handover.from())),
                requireNonNull(hosts.get(handover.to())));
        steps.add(step);
        release = Collections.max(List.of(release, handover.at()));
      }
      steps.add(step.then(release, SessionStep.Kind.RELEASE, step.cell(), step.core()));
    }
    scenario
        .control()
        .mobileCore()
        .map(MobileCore::population)
        .ifPresent(
            population ->
                steps.addAll(
                    new SubscriberPlanner(population, hosts, scenario, this::freeTeid).plan()));
    steps.removeIf(step -> step.at().compareTo(scenario.duration()) > 0);
    steps.sort(Comparator.comparing(SessionStep::at));
    return List.copyOf(steps);
  }
}
