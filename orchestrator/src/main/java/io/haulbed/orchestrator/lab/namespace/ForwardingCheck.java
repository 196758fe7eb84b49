package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.plan.Parts;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Shows with real pings that a new lab forwards. The same pings fill ARP caches and flow tables.
 */
final class ForwardingCheck {
  /** Two hosts that must reach each other. */
  record Pair(PlannedHost from, PlannedHost to) {}

  private final Holder holder;
  private final int patienceSeconds;
  private final Set<Pair> unreached = ConcurrentHashMap.newKeySet();

  ForwardingCheck(Holder holder, Plan plan) {
    this.holder = holder;
    // A ping across hundreds of switches takes more than a second.
    patienceSeconds = 1 + plan.switches().size() / 200;
    unreached.addAll(pairs(plan));
  }

  /**
   * The ends of each flow, or with no flows the first and last host of each connected part and
   * slice.
   */
  static List<Pair> pairs(Plan plan) {
    Parts parts = new Parts(plan);
    Function<PlannedHost, List<Object>> reach =
        host ->
            List.of(
                parts.of(host.name()),
                plan.control()
                    .slices()
                    .map(slices -> slices.sliceOf(host.name()))
                    .orElse(List.of()));
    if (!plan.flows().isEmpty()) {
      return plan.flows().stream()
          .filter(flow -> plan.warmUp())
          .filter(flow -> reach.apply(flow.from()).equals(reach.apply(flow.to())))
          .map(flow -> new Pair(flow.from(), flow.to()))
          .distinct()
          .toList();
    }
    return plan.hosts().stream().collect(Collectors.groupingBy(reach)).values().stream()
        .filter(hosts -> hosts.size() > 1)
        .map(hosts -> new Pair(hosts.get(0), hosts.get(hosts.size() - 1)))
        .toList();
  }

  /** Pings the pairs that have not answered yet, and names those that still do not. */
  List<String> unanswered() {
    Threads.forEach(
        List.copyOf(unreached),
        pair -> {
          List<String> ping =
              holder
                  .network(pair.from().name())
                  .command(
                      "ping",
                      "-n",
                      "-s",
                      "16",
                      "-c",
                      "1",
                      "-i",
                      "0.2",
                      "-w",
                      Integer.toString(patienceSeconds),
                      pair.to().ip());
          if (Commands.attempt(ping, "").succeeded()) {
            unreached.remove(pair);
          }
        });
    return unreached.stream()
        .map(pair -> "a ping from " + pair.from().name() + " to " + pair.to().name())
        .sorted()
        .toList();
  }
}
