package io.haulbed.controller.mode.softmow.protocol;

import io.haulbed.controller.wan.Cost;
import java.util.List;

/**
 * A request for a path (section 5.1).
 *
 * @param peer the port of the destination, or 0 if that lies beyond an egress point
 * @param chain the types of middlebox to pass, in order
 * @param global whether only the root's path will do
 */
public record Bearer(
    Id id,
    long station,
    long peer,
    Cost demand,
    List<String> chain,
    int idleSeconds,
    boolean global) {
  /**
   * A bearer's name.
   *
   * @param dedicated true if it was asked for, and false if a packet caused it; then it runs one
   *     way
   */
  public record Id(int source, int destination, boolean dedicated) {
    public LabelRule.Key uplink(long port) {
      return new LabelRule.Key(
          port, dedicated ? LabelRule.Kind.UPLINK : LabelRule.Kind.PLAIN, 0, source, destination);
    }

    public LabelRule.Key downlink(long port) {
      return new LabelRule.Key(
          port, LabelRule.Kind.DOWNLINK, 0, /* source= */ destination, /* destination= */ source);
    }
  }

  public Bearer at(long otherStation) {
    return new Bearer(id, otherStation, peer, demand, chain, idleSeconds, global);
  }
}
