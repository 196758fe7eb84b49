package io.haulbed.controller.routing;

/** Which packets share a path. */
public enum FlowKey {
  /** All from one host to another. There are few such flows, so their rules are permanent. */
  HOST_PAIR(0),

  /**
   * Those that also share protocol and ports. Each flow has its own cookies, and ends when idle.
   */
  FIVE_TUPLE(60);

  final int idleSeconds;

  FlowKey(int idleSeconds) {
    this.idleSeconds = idleSeconds;
  }

  /** False for a flow that a controller in another mode has left in the switches. */
  boolean yields(Flow flow) {
    return !flow.isIpv4() || (flow.transport() != null) == (this == FIVE_TUPLE);
  }
}
