package io.haulbed.agent.reroute;

import java.util.List;

/** The frames by which neighbours show each other that their link works. */
public interface Beacons {
  /**
   * A neighbour's beacon.
   *
   * @param nanos when it arrived
   */
  record Heard(int port, long nanos) {}

  /** Says which device a port is. */
  void attach(int port, String device);

  void send(int port);

  /** Those that have arrived since the last call. */
  List<Heard> receive();
}
