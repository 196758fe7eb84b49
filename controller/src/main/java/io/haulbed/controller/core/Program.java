package io.haulbed.controller.core;

import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import java.io.IOException;
import java.net.InetSocketAddress;

/** A mode that is more than one controller, and so opens its own sockets and threads. */
public interface Program {
  /** Runs until the process is ended. */
  void run(InetSocketAddress address, DiscoveryTiming timing, Journal journal)
      throws IOException, InterruptedException;
}
