package io.haulbed.orchestrator.lab;

import io.haulbed.orchestrator.plan.SessionStep;

/** The cells and the core, as far as the backhaul sees them. */
public interface MobileNetwork {
  /** Takes a step. One that the controller cannot serve now waits for {@link #retry}. */
  void perform(SessionStep step);

  void retry();
}
