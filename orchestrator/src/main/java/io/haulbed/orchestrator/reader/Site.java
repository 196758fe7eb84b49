package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.scenario.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario says of a switch's radios.
 *
 * @param channels empty if its links decide them
 */
record Site(@Nullable Place place, List<Integer> channels, Position position) {
  boolean findsItsOwnLinks() {
    return place != null && !channels.isEmpty();
  }
}
