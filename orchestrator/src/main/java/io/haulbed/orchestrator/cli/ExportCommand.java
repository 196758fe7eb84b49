package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.convert.script.MininetScript;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import java.util.ArrayList;
import java.util.List;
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
    // The script turns offload off, so its flows must not be sized for bursts.
    List<Setting> settings = new ArrayList<>(scenario.settings());
    settings.add(new Setting("offload", "false"));
    Experiment experiment = ScenarioSource.of(scenario.file).experiment(false, settings);
    ScenarioOptions.warn(experiment.warnings());
    output.write(MininetScript.of(experiment));
  }
}
