package io.haulbed.agent;

import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.program.JournalWriter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * What the agents do. A role holds its own flags, and is a mixin of {@link Main} under its name.
 */
interface Role {
  /** Between attempts to reach a node's switch. */
  Duration REDIAL_PAUSE = Duration.ofMillis(50);

  /** A command line that has been checked. */
  interface Settings {
    void start(Endpoint endpoint, JournalWriter journal) throws IOException, InterruptedException;

    default Settings and(Settings next) {
      return (endpoint, journal) -> {
        start(endpoint, journal);
        next.start(endpoint, journal);
      };
    }
  }

  /** The flags of {@link NodeOptions} that only some roles have, and this one does. */
  Set<String> nodeFlags();

  /** Throws {@link IllegalArgumentException} for a wrong flag, and opens nothing. */
  Settings check(InetSocketAddress controller, List<NodeOptions> nodes);
}
