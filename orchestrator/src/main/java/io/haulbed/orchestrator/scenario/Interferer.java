package io.haulbed.orchestrator.scenario;

import io.haulbed.orchestrator.radio.Radio;
import java.util.List;

/**
 * A transmitter outside the network.
 *
 * @param load the share of time that it takes
 * @param near the nodes that hear it; all if empty
 */
public record Interferer(String name, int channel, Ratio load, List<String> near) {
  public boolean reaches(Radio radio) {
    return radio.channel() == channel && (near.isEmpty() || near.contains(radio.node()));
  }
}
