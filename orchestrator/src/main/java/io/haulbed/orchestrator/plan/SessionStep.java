package io.haulbed.orchestrator.plan;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the mobile core does. Steps at 0s come before the clock starts.
 *
 * @param session a listed flow's index plus one, or a subscriber's number
 * @param cell sends the uplink; for a listed flow it is the {@code from} end
 * @param flow null for a subscriber
 */
public record SessionStep(
    Duration at,
    Kind kind,
    long session,
    PlannedHost cell,
    PlannedHost core,
    long uplinkTeid,
    long downlinkTeid,
    @Nullable PlannedFlow flow) {
  /** What the core asks of the backhaul. */
  public enum Kind {
    SETUP,
    HANDOVER,
    RELEASE
  }

  public boolean isOfBearer() {
    return flow != null && flow.bearer().isPresent();
  }

  SessionStep then(Duration time, Kind next, PlannedHost newCell, PlannedHost newCore) {
    return new SessionStep(time, next, session, newCell, newCore, uplinkTeid, downlinkTeid, flow);
  }
}
