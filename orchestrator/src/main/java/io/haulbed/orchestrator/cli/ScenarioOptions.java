package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.scenario.Scenario;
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

  /** Reads and plans the scenario without its sweep, and prints its warnings. */
  Trial trial() {
    Scenario read = ScenarioSource.of(file).scenario(settings());
    Plan plan = Planner.plan(read);
    warn(plan.warnings());
    return new Trial(read, plan, null);
  }

  static void warn(List<String> warnings) {
    warnings.forEach(warning -> System.err.println("warning: " + warning));
  }
}
