package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.MobileNetwork;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.SessionStep;
import io.haulbed.orchestrator.traffic.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;

/** Has the mobile core take the plan's steps on time. */
final class Sessions {
  private static final Duration RETRY = Duration.ofMillis(200);

  /** A flow's session is planned at least this far ahead of its start. */
  private static final Duration MOST_LATENESS = Duration.ofMillis(200);

  private Sessions() {}

  static void play(Plan plan, MobileNetwork network, Clock clock, Timeline timeline) {
    boolean late = false;
    // The lab took the steps of 0s before the clock started.
    Deque<SessionStep> steps =
        plan.sessions().stream()
            .filter(step -> !step.at().isZero())
            .collect(Collectors.toCollection(ArrayDeque::new));
    Duration retry = RETRY;
    while (true) {
      boolean stepIsNext = !steps.isEmpty() && steps.element().at().compareTo(retry) <= 0;
      Duration next = stepIsNext ? steps.element().at() : retry;
      if (!late
          && !steps.isEmpty()
          && clock.now().minus(steps.element().at()).compareTo(MOST_LATENESS) > 0) {
        late = true;
        timeline.addLate("session-request", steps.element().at());
      }
      if (Collections.max(List.of(next, clock.now())).compareTo(plan.duration()) > 0
          || !clock.awaitTime(next)) {
        return;
      }
      if (stepIsNext) {
        network.perform(steps.remove());
      } else {
        network.retry();
        retry = clock.now().plus(RETRY);
      }
    }
  }
}
