package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.results.StoredCopies;
import io.haulbed.orchestrator.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a command's FILE argument stands for: a scenario file, or a results folder with the scenario
 * and the overrides that it keeps.
 *
 * @param resultsFolder null for a plain file
 */
public record ScenarioSource(
    ScenarioFile file,
    boolean storedQuick,
    List<Setting> storedSettings,
    @Nullable Path resultsFolder) {

  public static ScenarioSource of(Path argument) {
    if (Files.isDirectory(argument)) {
      Provenance provenance = Provenance.read(argument);
      return stored(provenance.scenarioIn(argument), argument, provenance);
    }
    Path folder = Values.folderOf(argument);
    if (argument.endsWith(Provenance.TOP_COPY) && Provenance.isIn(folder)) {
      Provenance provenance = Provenance.read(folder);
      if (provenance.copyAtTop()) {
        return stored(argument, folder, provenance);
      }
    }
    return new ScenarioSource(ScenarioFile.load(argument), false, List.of(), null);
  }

  /** Every variant, with further overrides after the stored ones. */
  public Experiment experiment(boolean quick, List<Setting> settings) {
    return Experiment.read(file, storedQuick || quick, withStored(settings));
  }

  /** The one scenario that is left with no sweep. */
  public Scenario scenario(List<Setting> settings) {
    return file.read(withStored(settings));
  }

  /** The same, with what it takes to write it out again. */
  public Origin origin(List<Setting> settings) {
    return file.origin(withStored(settings));
  }

  private List<Setting> withStored(List<Setting> settings) {
    return Stream.concat(storedSettings.stream(), settings.stream()).toList();
  }

  private static ScenarioSource stored(Path file, Path folder, Provenance provenance) {
    StoredCopies.verify(folder, provenance);
    return new ScenarioSource(
        ScenarioFile.loadStored(file, folder, provenance),
        provenance.quick(),
        provenance.settings().stream().map(Setting::parse).toList(),
        folder);
  }
}
