package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.campaign.CampaignRunner;
import io.haulbed.orchestrator.campaign.Ledger;
import io.haulbed.orchestrator.campaign.Paper;
import io.haulbed.orchestrator.campaign.Schedule;
import io.haulbed.orchestrator.container.Launch;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.remote.Archive;
import io.haulbed.orchestrator.report.Report;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.Shard;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Runs all of a paper's scenarios into one report, and judges its claims.")
final class ReproduceCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "PAPER",
      description = "A shipped paper's name, or a folder of scenarios.")
  String name;

  @CommandLine.Spec CommandSpec spec;
  @Mixin CampaignOptions campaign;
  @Mixin LabOptions lab;
  @Mixin ContainerOptions container;
  @Mixin HostOption host;

  @Override
  public Integer call() {
    Paper paper = Paper.find(name, Installation.home().resolve("topologies"));
    Map<String, Experiment> experiments = read(paper);
    if (campaign.resume && ResultsFolder.isCampaign(campaign.resumedFolder(paper.name()))) {
      throw new InvalidInputException(
          campaign.resumedFolder(paper.name())
              + " holds the results of `run`, whose report this would replace; choose another --out");
    }
    if (campaign.dryRun) {
      dryRun(paper, experiments);
      return ExitStatus.OK;
    }
    if (host.isWanted() && HostCampaign.isWaitedFor(campaign, paper.name())) {
      return HostCampaign.attach(campaign.resumedFolder(paper.name()));
    }
    campaign.knownFolder(paper.name()).ifPresent(HostCampaign::requireNotWaiting);
    if (host.isWanted()) {
      return runOnHost(paper, experiments);
    }
    if (container.isWanted()) {
      return runInContainer(paper, experiments);
    }
    TerminalProgress progress = new TerminalProgress();
    experiments.values().forEach(experiment -> lab.checkMachine(experiment, progress));
    CompletableFuture<String> interruption = Signals.interruption();
    Path out = campaign.folder(paper.name());
    if (!campaign.resume) {
      experiments.keySet().forEach(folder -> ResultsFolder.requireUnused(out.resolve(folder)));
    }
    List<Ledger> ledgers = new ArrayList<>();
    try (ResultsFolder top = campaign.resume ? ResultsFolder.open(out) : ResultsFolder.claim(out)) {
      // All are opened first, so that a changed last scenario is not found hours in.
      experiments.forEach(
          (folder, experiment) ->
              ledgers.add(campaign.open(experiment, null, out.resolve(folder))));
      List<Results> results = new ArrayList<>();
      for (Ledger ledger : ledgers) {
        results.add(new CampaignRunner(ledger, lab.backend(), progress, interruption).run());
        progress.clear();
        print(ledger, results.get(results.size() - 1));
      }
      Path report = out.resolve(ResultsFolder.REPORT);
      Report.write(report, paper.name(), ledgers.stream().map(Ledger::path).toList());
      top.handToCaller();
      ClaimsTable.print(results.stream().flatMap(each -> each.claims().stream()).toList());
      System.out.println("the report is " + report);
      return interruption.isDone()
              && ledgers.stream().anyMatch(ledger -> !ledger.pending().isEmpty())
          ? ExitStatus.INTERRUPTED
          : ExitStatus.of(results);
    } finally {
      progress.clear();
      ledgers.forEach(Ledger::close);
    }
  }

  private int runOnHost(Paper paper, Map<String, Experiment> experiments) {
    checkFolders(paper, experiments);
    lab.checkInput(container.isWanted());
    Archive files = new Archive();
    Stream.concat(
            paper.scenarios().stream(),
            experiments.values().stream()
                .flatMap(each -> each.file().sources().all().stream())
                .map(source -> source.file()))
        .forEach(file -> files.add(HostCampaign.nameInPlace(file), file));
    return HostCampaign.run(
        spec,
        host,
        files,
        HostCampaign.nameInPlace(paper.scenarios().get(0).resolve("..")),
        () -> campaign.folder(paper.name()),
        experiments.values().stream().anyMatch(each -> !each.largestLabs().isEmpty()));
  }

  private void checkFolders(Paper paper, Map<String, Experiment> experiments) {
    campaign
        .knownFolder(paper.name())
        .ifPresent(
            out -> {
              if (!campaign.resume) {
                ResultsFolder.requireUnused(out);
              }
              experiments.forEach(
                  (folder, each) -> campaign.check(each, null, out.resolve(folder)));
            });
  }

  private int runInContainer(Paper paper, Map<String, Experiment> experiments) {
    checkFolders(paper, experiments);
    List<Experiment> all = List.copyOf(experiments.values());
    List<Plan> plans = all.stream().flatMap(each -> each.largestLabs().stream()).toList();
    lab.checkInput(container.isWanted());
    Launch launch = container.prepare(all.stream().map(Experiment::file).toList(), plans);
    Path out = campaign.folder(paper.name());
    Path folder = requireNonNull(paper.scenarios().get(0).toAbsolutePath().getParent());
    return container.run(
        launch, all, folder, out, experiments.keySet().stream().map(out::resolve).toList());
  }

  /** By the name of each one's results folder. Throws the problems of all the files together. */
  private Map<String, Experiment> read(Paper paper) {
    Map<String, Experiment> experiments = new LinkedHashMap<>();
    List<Problem> problems = new ArrayList<>();
    for (Path file : paper.scenarios()) {
      try {
        experiments.put(
            Paper.folderOf(file),
            Experiment.read(ScenarioFile.load(file), campaign.quick, List.of()));
      } catch (InvalidInputException e) {
        problems.addAll(e.problems());
      }
    }
    if (!problems.isEmpty()) {
      throw new InvalidInputException(problems);
    }
    if (!container.isWanted() || campaign.dryRun) {
      experiments.values().forEach(experiment -> ScenarioOptions.warn(experiment.warnings()));
    }
    return experiments;
  }

  private void dryRun(Paper paper, Map<String, Experiment> experiments) {
    List<Schedule.Entry> all = new ArrayList<>();
    experiments.forEach(
        (folder, experiment) -> {
          List<Schedule.Entry> runs =
              campaign.resume
                  ? Ledger.leftToResume(
                      experiment, null, campaign.resumedFolder(paper.name()).resolve(folder))
                  : Schedule.of(experiment, Shard.WHOLE);
          System.out.println(experiment.name());
          DryRun.list(experiment, runs);
          all.addAll(runs);
        });
    DryRun.total(all);
  }

  private static void print(Ledger ledger, Results results) {
    System.out.println(results.scenario());
    CampaignTables.print(results);
    System.out.println(
        CampaignTables.outcome(results, ledger.missing())
            + "; results are in "
            + ledger.path()
            + "\n");
  }
}
