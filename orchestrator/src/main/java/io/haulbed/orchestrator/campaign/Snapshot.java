package io.haulbed.orchestrator.campaign;

import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.util.Map;
import java.util.Set;

/**
 * A scenario and the files that its readings have used, as the content of a folder that any command
 * takes as its scenario, on any machine.
 *
 * @param files by their paths in that folder
 */
public record Snapshot(Map<String, byte[]> files, Set<String> executables) {
  public static Snapshot of(ScenarioSource source) {
    Inputs inputs = new Inputs(source.file(), source.storedQuick(), source.storedSettings());
    if (!inputs.warnings().isEmpty()) {
      throw new InvalidInputException(
          "the scenario cannot be sent, because "
              + inputs.warnings().get(0)
              + "; copy it to the other machine, and run it there");
    }
    return inputs.snapshot();
  }
}
