package io.haulbed.controller.simulation;

import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.function.Consumer;

/** One direction of a simulated link. */
public final class Wire {
  public final SwitchPort from;
  public final SwitchPort to;
  public Wire reverse;
  public double loss;
  public Duration delay = Duration.ofNanos(200_000);
  public int ipPacketsCarried;
  public Consumer<byte[]> tap = frame -> {};
  boolean carrier = true;

  Wire(SwitchPort from, SwitchPort to) {
    this.from = from;
    this.to = to;
  }

  boolean works() {
    return carrier && loss < 1;
  }
}
