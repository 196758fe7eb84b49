package io.haulbed.orchestrator.plan;

import java.time.Duration;

/** Something that happens at a set time of the run. */
public record PlannedEvent(Duration at, Action action, Origin origin) {
  /** Where an event comes from. */
  public enum Origin {
    LISTED,
    FLAP,
    TRACE,
    MOVE
  }
}
