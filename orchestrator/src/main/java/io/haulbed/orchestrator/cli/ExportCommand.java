package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.convert.script.MininetScript;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description =
        "Writes a scenario for another emulator, and lists what it could not carry over."
            + " It needs no privileges.")
final class ExportCommand implements Runnable {
  @Mixin ScenarioOptions scenario;
  @Mixin ConversionOutput output;

  @Option(names = "--mininet", required = true, description = "As a standalone Mininet script.")
  boolean mininet;

  @Override
  public void run() {
    Experiment experiment = ScenarioSource.of(scenario.file).experiment(false, scenario.settings());
    ScenarioOptions.warn(experiment.warnings());
    output.write(MininetScript.of(experiment));
  }
}
