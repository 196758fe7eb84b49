package io.haulbed.orchestrator.traffic;

import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.Rate;
import java.time.Duration;

/** Planned flows for tests. */
final class Flows {
  private Flows() {}

  /** A flow that runs from 0 to 1 s, with an interval of 100 ms and 1,000 bytes per packet. */
  static PlannedFlow of(FlowType type) {
    PlannedHost host = new PlannedHost("h", "10.0.0.1", 8, "10.0.0.0/8", "02:00:00:00:00:01", null);
    return new PlannedFlow(
        0,
        "f",
        type,
        host,
        host,
        Duration.ZERO,
        Duration.ofSeconds(1),
        new Rate(80_000),
        Rate.UNLIMITED,
        Duration.ofMillis(100),
        1000,
        "cubic",
        Duration.ZERO,
        null);
  }
}
