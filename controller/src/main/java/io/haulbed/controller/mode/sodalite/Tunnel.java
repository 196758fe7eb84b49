package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.mesh.Traffic;
import io.haulbed.controller.view.Link;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.types.IPv4Address;

/** One direction of a subscriber's session: the paper's backhaul flow. */
final class Tunnel {
  /** What the switches know it by. */
  record Key(IPv4Address receiver, long teid) {}

  /** Whose it is, and where it starts. A handover changes the sender of an uplink. */
  record Purpose(long session, boolean uplink, IPv4Address sender) {}

  /** Traffic on a path. */
  record Load(List<Link> path, Traffic traffic) {
    static final Load NONE = new Load(List.of(), Traffic.NONE);
  }

  final Key key;

  /** The same through all moves, so that its traffic's average goes on. */
  final int number;

  Purpose purpose;

  /** The newest that was chosen; null if it was read from a switch, and not planned since. */
  @Nullable Layout layout;

  /** Whether the main path has to be chosen again, because it broke or lost its rules. */
  boolean broken;

  /** It is not planned again before this time. */
  long restsUntil;

  /** Whether a handover has replaced it, and it waits only for packets under way. */
  boolean replaced;

  /** Its part in what the radios last reported. */
  Load reported = Load.NONE;

  /** What it is taken to add now. */
  Load expected = Load.NONE;

  /** The rounds of reports since it was set up. */
  int rounds;

  Tunnel(Key key, int number, Purpose purpose, long now) {
    this.key = key;
    this.number = number;
    this.purpose = purpose;
    this.restsUntil = now;
  }
}
