package io.haulbed.controller.routing;

import io.haulbed.controller.view.SwitchPort;

/** A flow's way through one switch: in at one port, out of another. */
public record Hop(SwitchPort in, int outPort) {
  /** In place of a port: the packets are dropped. */
  static final int DROP = 0;

  /** In place of a port: the switch may or may not have a rule, and what it does is not known. */
  static final int UNCERTAIN = -1;

  public SwitchPort out() {
    return new SwitchPort(in.dpid(), outPort);
  }
}
