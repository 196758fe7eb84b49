package io.haulbed.orchestrator.scenario;

import io.haulbed.orchestrator.radio.Terrain;

/**
 * What a scenario's radio links have in common.
 *
 * @param interferenceHops how many radio links apart two senders on one channel still contend
 */
public record Radios(int interferenceHops, Terrain terrain) {
  /** The edge-device paper's; SODALITE assumes one hop. */
  public static final int DEFAULT_INTERFERENCE_HOPS = 2;
}
