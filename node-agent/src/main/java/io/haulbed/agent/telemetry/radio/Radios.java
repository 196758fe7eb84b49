package io.haulbed.agent.telemetry.radio;

import java.io.IOException;
import java.util.List;

/** All that the agent knows of a node's radios. */
public interface Radios {
  /**
   * The radios that are on. Runs on a thread in the node's network namespace; it may block, but
   * must give up when interrupted.
   */
  List<RadioCounters> read() throws IOException, InterruptedException;
}
