package io.haulbed.controller.routing;

import io.haulbed.controller.view.SwitchPort;
import java.util.List;

/** A mode's choice of paths. It is asked whenever something may have changed for a flow. */
public interface PathPolicy {
  /**
   * The path that a flow is to take.
   *
   * @param path empty if there is none
   * @param onInstalled run once the switches have confirmed the path, if it is a new one
   */
  record Choice(List<Hop> path, Runnable onInstalled) {
    public Choice(List<Hop> path) {
      this(path, () -> {});
    }
  }

  /**
   * Chooses between two host ports.
   *
   * @param present the path that the flow's rules make, empty if they make none; to choose it
   *     leaves the flow be
   */
  Choice choose(Route route, SwitchPort from, SwitchPort to, List<Hop> present);
}
