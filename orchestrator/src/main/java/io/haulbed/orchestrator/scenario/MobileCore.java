package io.haulbed.orchestrator.scenario;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The mobile network that the orchestrator plays. It announces every flow to the controller.
 *
 * @param population null if there are only the listed flows
 */
public record MobileCore(@Nullable Population population) {
  private static final String USUAL_CORE = "server";

  /**
   * The subscribers of all cells.
   *
   * @param core the host that stands for the core; every other one is a cell
   * @param handovers the share of stays in a cell that end with a move to another
   */
  public record Population(
      Subscribers subscribers, String core, Ratio handovers, Position position) {}

  /** The host that stands for the core unless one is named: {@code server}, or else the first. */
  public static String defaultCore(Collection<String> hosts) {
    return hosts.contains(USUAL_CORE) ? USUAL_CORE : hosts.iterator().next();
  }
}
