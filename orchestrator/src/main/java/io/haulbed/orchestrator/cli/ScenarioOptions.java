package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that choose a scenario. */
final class ScenarioOptions {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "The scenario file, or a results folder for the scenario that it keeps.")
  Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key, such as defaults.link.delay=5ms.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "Overrides the scenario's seed.")
  @Nullable String seed;

  List<Setting> settings() {
    List<Setting> settings = new ArrayList<>(overrides.stream().map(Setting::parse).toList());
    if (seed != null) {
      settings.add(new Setting("seed", seed));
    }
    return settings;
  }

  /** A pipe can be read only once, so any restart must come before it is read. */
  void prepareToRead() {
    if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
      var unused = WithoutRoot.tryToEnter(false);
    }
  }

  /** Reads and plans the scenario without its sweep, and prints its warnings. */
  Trial trial() {
    return trial(origin());
  }

  Origin origin() {
    return ScenarioSource.of(file).origin(settings());
  }

  static Trial trial(Origin origin) {
    Scenario read = origin.scenario();
    Plan plan = Planner.plan(read);
    warn(plan.warnings());
    return new Trial(read, plan, null, origin);
  }

  static void warn(List<String> warnings) {
    if (!WithoutRoot.isRepeat()) {
      warnings.forEach(warning -> System.err.println("warning: " + warning));
    }
  }
}
