package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.campaign.CampaignRunner;
import io.haulbed.orchestrator.campaign.Ledger;
import io.haulbed.orchestrator.campaign.Schedule;
import io.haulbed.orchestrator.container.Launch;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.remote.RemoteJob;
import io.haulbed.orchestrator.remote.Ticket;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.Shard;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description =
        "Builds the lab, plays traffic and events, writes results and removes the lab, for each run of the scenario.")
final class RunCommand implements Callable<Integer> {
  @CommandLine.Spec CommandSpec spec;
  @Mixin ScenarioOptions scenario;
  @Mixin CampaignOptions campaign;
  @Mixin LabOptions lab;
  @Mixin ContainerOptions container;
  @Mixin HostOption host;
  @Mixin SlurmOptions slurm;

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
    slurm.checkInput(part);
    if (host.isWanted() && campaign.resume && !campaign.dryRun && Ticket.isIn(scenario.file)) {
      return HostCampaign.attach(scenario.file);
    }
    HostCampaign.requireNotWaiting(scenario.file);
    if (!campaign.dryRun && !container.isWanted() && !host.isWanted() && !slurm.wanted) {
      scenario.prepareToRead();
    }
    ScenarioSource source = ScenarioSource.of(scenario.file);
    Experiment experiment = experiment(source);
    if (campaign.dryRun) {
      List<Schedule.Entry> runs =
          campaign.resume
              ? Ledger.leftToResume(experiment, part, campaign.resumedFolder(experiment.name()))
              : Schedule.of(experiment, requireNonNullElse(part, Shard.WHOLE));
      DryRun.list(experiment, runs);
      DryRun.total(runs);
      return ExitStatus.OK;
    }

    Optional<Path> known = campaign.knownFolder(experiment.name());
    if (host.isWanted() && HostCampaign.isWaitedFor(campaign, experiment.name())) {
      return HostCampaign.attach(known.orElseThrow());
    }
    known.ifPresent(HostCampaign::requireNotWaiting);
    if (host.isWanted() || slurm.wanted) {
      known.ifPresent(out -> campaign.check(experiment, part, out));
      lab.checkInput(container.isWanted());
      lab.checkFeatures(experiment);
      return host.isWanted() ? runOnHost(source, experiment) : runOnSlurm(experiment);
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
      return conclude(ledger, results, interruption.isDone());
    }
  }

  private static int conclude(Ledger ledger, Results results, boolean interrupted) {
    CampaignTables.print(results);
    ClaimsTable.print(results.claims());
    System.out.println(
        CampaignTables.outcome(results, ledger.missing()) + "; results are in " + ledger.path());
    return interrupted && !ledger.pending().isEmpty()
        ? ExitStatus.INTERRUPTED
        : ExitStatus.of(List.of(results));
  }

  private int runOnHost(ScenarioSource source, Experiment experiment) {
    boolean asRoot = !slurm.wanted && !experiment.largestLabs().isEmpty();
    return HostCampaign.run(
        spec,
        host,
        HostCampaign.filesOf(source),
        RemoteJob.INPUT,
        () -> campaign.folder(experiment.name()),
        asRoot);
  }

  private int runOnSlurm(Experiment experiment) {
    boolean asRoot = !container.isWanted() && !experiment.largestLabs().isEmpty();
    slurm.checkCluster(campaign);
    CompletableFuture<String> interruption = Signals.ctrlC();
    try (Ledger ledger =
        campaign.open(experiment, Shard.WHOLE, campaign.folder(experiment.name()))) {
      slurm.run(ledger, scenario.file, asRoot, interruption);
      int status = conclude(ledger, ledger.finish(), interruption.isDone());
      return ledger.pending().isEmpty() ? status : Math.max(status, ExitStatus.LAB_FAILED);
    }
  }

  private int runInContainer(Experiment experiment, @Nullable Shard part) {
    campaign.knownFolder(experiment.name()).ifPresent(out -> campaign.check(experiment, part, out));
    lab.checkInput(container.isWanted());
    Launch launch = container.prepare(List.of(experiment.file()), experiment.largestLabs());
    Path out = campaign.folder(experiment.name());
    return container.run(launch, List.of(experiment), scenario.file, out, List.of());
  }

  private Experiment experiment(ScenarioSource source) {
    List<Setting> settings = scenario.settings();
    if (repeat != null) {
      settings.add(new Setting("repeat", repeat));
    }
    Path stored = source.resultsFolder();
    if (stored != null && campaign.resume && campaign.out == null) {
      campaign.out = stored;
    }
    Experiment experiment = source.experiment(campaign.quick, settings);
    if ((container.isWanted() || host.isWanted()) && !campaign.dryRun) {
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
