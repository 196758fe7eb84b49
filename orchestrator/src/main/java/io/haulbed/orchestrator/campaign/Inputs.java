package io.haulbed.orchestrator.campaign;

import static io.haulbed.orchestrator.results.StoredCopies.sha256;
import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.reader.Sources;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.NormalSettings;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What went into a campaign: the scenario, its files and the overrides, ready to be stored. */
final class Inputs {

  private final ScenarioFile scenarioFile;
  private final boolean quick;
  private final List<Setting> settings;
  private final Map<String, byte[]> copies = new LinkedHashMap<>();
  private final Set<String> executables = new HashSet<>();
  private final List<Provenance.Input> inputs = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final byte[] scenario;

  /** Reads the files now, so that the copies are of what was planned from. */
  Inputs(Experiment experiment) {
    this(experiment.file(), experiment.quick(), experiment.settings());
  }

  Inputs(ScenarioFile scenarioFile, boolean quick, List<Setting> settings) {
    this.scenarioFile = scenarioFile;
    this.quick = quick;
    this.settings = settings;
    this.scenario = scenarioFile.text().getBytes(StandardCharsets.UTF_8);
    copies.put(Provenance.SCENARIO_FOLDER + "/" + scenarioFile.fileName(), scenario);
    for (Sources.Source source : scenarioFile.sources().all()) {
      Path file = source.file();
      if (!Files.isRegularFile(file) || file.toFile().length() > Limits.COMMAND_FILE_BYTES) {
        warnings.add(
            "the results keep no copy of "
                + file
                + ", which is a pipe or is larger than "
                + Limits.COMMAND_FILE_BYTES / 1_000_000
                + " MB");
        continue;
      }
      byte[] copy = copies.computeIfAbsent(source.stored(), any -> read(file));
      if (Files.isExecutable(file)) {
        executables.add(source.stored());
      }
      inputs.add(
          new Provenance.Input(
              source.namedIn(), source.name(), source.stored(), sha256(copy), source.ofCommand()));
    }
  }

  List<String> warnings() {
    return warnings;
  }

  Provenance manifest(Shard shard, boolean copyAtTop) {
    return new Provenance(
        Results.FORMAT,
        scenarioFile.fileName(),
        sha256(scenario),
        quick,
        settings.stream().map(Setting::toString).toList(),
        shard,
        copyAtTop,
        inputs);
  }

  /** In plain words, how these differ from the inputs that a folder's runs were made from. */
  List<String> changesSince(Provenance earlier) {
    List<String> changes = new ArrayList<>(earlier.differences(manifest(earlier.shard(), false)));
    Set<String> present = inputs.stream().map(Provenance.Input::name).collect(Collectors.toSet());
    if (changes.isEmpty()) {
      earlier.inputs().stream()
          .filter(input -> !present.contains(input.name()))
          .forEach(input -> changes.add("the file " + quote(input.name()) + " is gone"));
    }
    return changes;
  }

  Snapshot snapshot() {
    Map<String, byte[]> files = new LinkedHashMap<>();
    copies.forEach((stored, copy) -> files.put(Provenance.FOLDER + "/" + stored, copy));
    files.put(
        Provenance.MANIFEST,
        Json.pretty(manifest(Shard.WHOLE, false)).getBytes(StandardCharsets.UTF_8));
    return new Snapshot(
        files,
        executables.stream()
            .map(stored -> Provenance.FOLDER + "/" + stored)
            .collect(Collectors.toSet()));
  }

  /** The manifest comes last, so a folder that has one has every copy. */
  Provenance storeIn(ResultsFolder folder, Shard shard) {
    copies.forEach(
        (stored, copy) -> {
          String name = Provenance.FOLDER + "/" + stored;
          folder.save(name, copy);
          if (executables.contains(stored)) {
            var unused = folder.path().resolve(name).toFile().setExecutable(true, false);
          }
        });
    boolean copyAtTop =
        Files.notExists(folder.path().resolve(Provenance.TOP_COPY), LinkOption.NOFOLLOW_LINKS);
    if (copyAtTop) {
      folder.save(Provenance.TOP_COPY, scenario);
    }
    Provenance manifest = manifest(shard, copyAtTop);
    folder.save(Provenance.MANIFEST, Json.pretty(manifest) + "\n");
    return manifest;
  }

  /** The same wherever the files are kept. */
  static String fingerprint(Provenance manifest) {
    List<Object> parts =
        new ArrayList<>(
            List.of(manifest.sha256(), manifest.quick(), NormalSettings.of(manifest.settings())));
    manifest.inputs().forEach(input -> parts.add(List.of(input.name(), input.sha256())));
    return sha256(Json.compact(parts).getBytes(StandardCharsets.UTF_8));
  }

  private static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + file + " to keep a copy with the results");
    }
  }
}
