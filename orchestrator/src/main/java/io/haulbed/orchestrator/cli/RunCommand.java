package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.campaign.CampaignRunner;
import io.haulbed.orchestrator.campaign.Ledger;
import io.haulbed.orchestrator.campaign.Schedule;
import io.haulbed.orchestrator.container.Launch;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.Shard;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description =
        "Builds the lab, plays traffic and events, writes results and removes the lab, for each run of the scenario.")
final class RunCommand implements Callable<Integer> {
  @Mixin ScenarioOptions scenario;
  @Mixin CampaignOptions campaign;
  @Mixin LabOptions lab;
  @Mixin ContainerOptions container;

  @Option(names = "--repeat", paramLabel = "N", description = "Runs each variant N times.")
  @Nullable String repeat;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Makes only part I of N; merge joins the parts.")
  @Nullable String shard;

  @Override
  public Integer call() {
    Shard part = shard == null ? null : Shard.parse(shard);
    if (!campaign.dryRun && !container.isWanted()) {
      scenario.prepareToRead();
    }
    Experiment experiment = experiment();
    if (campaign.dryRun) {
      List<Schedule.Entry> runs =
          campaign.resume
              ? Ledger.leftToResume(experiment, part, campaign.resumedFolder(experiment.name()))
              : Schedule.of(experiment, requireNonNullElse(part, Shard.WHOLE));
      DryRun.list(experiment, runs);
      DryRun.total(runs);
      return ExitStatus.OK;
    }

    if (container.isWanted()) {
      return runInContainer(experiment, part);
    }
    TerminalProgress progress = new TerminalProgress();
    lab.checkMachine(experiment, progress);
    CompletableFuture<String> interruption = Signals.interruption();
    try (Ledger ledger = campaign.open(experiment, part, campaign.folder(experiment.name()))) {
      Results results;
      try {
        results = new CampaignRunner(ledger, lab.backend(), progress, interruption).run();
      } finally {
        progress.clear();
      }
      CampaignTables.print(results);
      ClaimsTable.print(results.claims());
      System.out.println(
          CampaignTables.outcome(results, ledger.missing()) + "; results are in " + ledger.path());
      return interruption.isDone() && !ledger.pending().isEmpty()
          ? ExitStatus.INTERRUPTED
          : ExitStatus.of(List.of(results));
    }
  }

  private int runInContainer(Experiment experiment, @Nullable Shard part) {
    campaign.knownFolder(experiment.name()).ifPresent(out -> campaign.check(experiment, part, out));
    lab.checkInput();
    Launch launch = container.prepare(List.of(experiment.file()), experiment.largestLabs());
    Path out = campaign.folder(experiment.name());
    return container.run(launch, List.of(experiment), scenario.file, out, List.of());
  }

  private Experiment experiment() {
    List<Setting> settings = scenario.settings();
    if (repeat != null) {
      settings.add(new Setting("repeat", repeat));
    }
    ScenarioSource source = ScenarioSource.of(scenario.file);
    Path stored = source.resultsFolder();
    if (stored != null && campaign.resume && campaign.out == null) {
      campaign.out = stored;
    }
    Experiment experiment = source.experiment(campaign.quick, settings);
    if (container.isWanted() && !campaign.dryRun) {
      // The orchestrator inside says the rest.
      return experiment;
    }
    if (!WithoutRoot.isRepeat() && (source.storedQuick() || !source.storedSettings().isEmpty())) {
      System.err.println(
          "with the stored overrides:"
              + (source.storedQuick() ? " --quick" : "")
              + source.storedSettings().stream()
                  .map(setting -> " --set " + setting)
                  .collect(Collectors.joining()));
    }
    ScenarioOptions.warn(experiment.warnings());
    if (campaign.quick && !experiment.offersQuick()) {
      ScenarioOptions.warn(List.of(scenario.file + " has no 'quick', so --quick changes nothing"));
    }
    return experiment;
  }
}
