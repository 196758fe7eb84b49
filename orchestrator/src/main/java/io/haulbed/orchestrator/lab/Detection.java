package io.haulbed.orchestrator.lab;

import io.haulbed.orchestrator.scenario.XhaulControl;
import java.util.Map;

/**
 * Something that the controller or an agent found out or decided.
 *
 * @param type and {@code details} as they go into the timeline
 */
public record Detection(long nanos, String type, Map<String, Object> details) {
  /** An agent's periodic measurement, which changes nothing by itself. */
  public static final String SAMPLE = "cplr";

  /** The controller's periodic count of rules. */
  private static final String RULES = "rules";

  /** A controller's periodic round of probes, in mode {@code softmow}. */
  private static final String ROUND = "discovery-round";

  /** An agent took one of its links for dead. */
  public static final String ALARM = "link-alarm";

  /** An agent changed its node's mode. */
  public static final String MODE = "mode";

  /** The controller chose a path, or found none better. */
  public static final String DECISION = "decision";

  /**
   * Whether it holds until the next of its type, so that the last one before a run belongs to the
   * run.
   */
  public boolean isStanding() {
    return type.equals(XhaulControl.PLAN);
  }

  /** Whether it is a periodic reading, and no change. */
  public boolean isSample() {
    return type.equals(SAMPLE) || type.equals(RULES) || type.equals(ROUND);
  }
}
