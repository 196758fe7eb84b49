package io.haulbed.controller.mode.softmow.protocol;

import io.haulbed.controller.wan.Cost;

/**
 * A rule of a switch, physical or gigantic. It replaces the one with the same key.
 *
 * @param label the one that packets leave with; 0 for none
 * @param bound what the way through the switch must meet; its bandwidth is reserved
 * @param idleSeconds 0 for a rule that stays
 * @param owner the controller that first asked for it
 */
public record LabelRule(
    Key key, long out, int label, Cost bound, int idleSeconds, String owner, long version) {
  /** Which packets a rule takes. Of two rules that match, the one of higher rank wins. */
  public enum Kind {
    LABELLED(0),
    PLAIN(1),
    DOWNLINK(2),
    UPLINK(3);

    private final int rank;

    Kind(int rank) {
      this.rank = rank;
    }

    public int rank() {
      return rank;
    }
  }

  /** The packets that come in at a port, with a label or else with two addresses. */
  public record Key(long port, Kind kind, int label, int source, int destination) {
    public static Key labelled(long port, int label) {
      return new Key(port, Kind.LABELLED, label, 0, 0);
    }
  }

  /** Whether both stem from one request, which each level rewrites in its own terms. */
  public boolean isVersionOf(LabelRule other) {
    return version == other.version && owner.equals(other.owner);
  }
}
