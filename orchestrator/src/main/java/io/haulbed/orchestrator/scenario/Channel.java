package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The way between the switches and the controller.
 *
 * @param gateway the switch that the controller sits behind; null for a separate network
 * @param loss on the controller's own link, each way
 * @param delay on that link, each way
 */
public record Channel(@Nullable String gateway, Ratio loss, LossScope lossScope, Duration delay) {
  public static final Channel OUT_OF_BAND =
      new Channel(null, Ratio.ZERO, LossScope.LINK, Duration.ZERO);

  /** The two readings of the hybrid-SDN paper's control packet loss. */
  public enum LossScope {
    /** On each link that a control packet crosses, so it compounds along a path. */
    LINK,
    /** Once for each switch's channel, on the link next to that switch. */
    CHANNEL
  }

  public boolean isInBand() {
    return gateway != null;
  }
}
