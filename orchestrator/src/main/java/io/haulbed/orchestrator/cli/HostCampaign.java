package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.campaign.Snapshot;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.remote.Archive;
import io.haulbed.orchestrator.remote.Remote;
import io.haulbed.orchestrator.remote.RemoteJob;
import io.haulbed.orchestrator.remote.Ticket;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;

/** A campaign on another machine. It does not depend on this process, nor on the connection. */
final class HostCampaign {
  private static final String SHARDS = "shards";
  private static final int KILLED = 137;

  private HostCampaign() {}

  /** Whether --resume means to attach. */
  static boolean isWaitedFor(CampaignOptions campaign, String name) {
    return campaign.resume && Ticket.isIn(campaign.resumedFolder(name));
  }

  /** Refuses a folder that a remote run's results are still to be fetched into. */
  static void requireNotWaiting(Path out) {
    if (Ticket.isIn(out)) {
      throw new InvalidInputException(
          "%s waits for a run on %s; %s".formatted(out, Ticket.read(out).host(), howToAttach(out)));
    }
  }

  /**
   * Starts this command line there, and sees it to its end.
   *
   * @param subject the name among the files of the scenario or the paper
   * @param folder gives the results folder, which is created only once the login has worked
   */
  static int run(
      CommandSpec spec,
      HostOption host,
      Archive files,
      String subject,
      Supplier<Path> folder,
      boolean asRoot) {
    try (Remote remote = host.connect();
        ResultsFolder results = ResultsFolder.open(folder.get())) {
      Path out = results.path();
      requireNotWaiting(out);
      RemoteJob job = remote.newJob();
      // --resume continues from these. The user's other files in the folder stay here.
      ownPaths(spec, out)
          .forEach(path -> files.add(RemoteJob.OUT + "/" + out.relativize(path), path));
      job.send(files);
      List<String> words = CommandWords.options(spec, Set.of(HostOption.NAME, "--out"));
      words.addAll(List.of("--out=" + job.path(RemoteJob.OUT), "--", job.path(subject)));
      Ticket ticket = new Ticket(remote.host(), job.id(), asRoot);
      CompletableFuture<String> interruption = Signals.ctrlC();
      ticket.saveIn(results);
      return finish(
          job,
          ticket,
          out,
          interruption,
          () -> {
            job.start(words, TerminalProgress.isTerminal(), asRoot);
            System.err.println(
                "running on %s; if this command ends early, %s"
                    .formatted(remote.host(), howToAttach(out)));
          });
    }
  }

  static int attach(Path out) {
    Ticket ticket = Ticket.read(out);
    try (ResultsFolder results = ResultsFolder.open(out);
        Remote remote = HostOption.connect(ticket.host())) {
      return finish(remote.job(ticket.job()), ticket, results.path(), Signals.ctrlC(), () -> {});
    }
  }

  private static int finish(
      RemoteJob job, Ticket ticket, Path out, CompletableFuture<?> interruption, Runnable start) {
    OptionalInt status;
    try {
      start.run();
      var unused =
          interruption.thenRun(
              () -> {
                System.err.println("interrupting the run on " + ticket.host());
                HostForwarding.signal(job, "INT", ticket.asRoot());
              });
      status = job.follow(System.err);
      ScenarioOptions.warn(
          job.fetch(out).stream()
              .map(name -> name + " is no plain file, and is left out")
              .toList());
      System.out.print(job.output().replace(job.path(RemoteJob.OUT), out.toString()));
    } catch (LabException e) {
      throw new LabException(
          e.getMessage() + "\nThe run does not depend on this command: " + howToAttach(out), e);
    }
    Ticket.removeFrom(out);
    // What a killed command began may still write there, and so may a failed one's Slurm jobs.
    int ending = status.orElse(KILLED);
    if (ending == KILLED
        || (ending >= ExitStatus.LAB_FAILED && Files.exists(out.resolve(SHARDS)))) {
      ScenarioOptions.warn(List.of(job.path("") + " stays on " + ticket.host()));
    } else {
      try {
        job.remove(ticket.asRoot());
      } catch (LabException e) {
        ScenarioOptions.warn(List.of(job.path("") + " is left behind: " + e.getMessage()));
      }
    }
    if (status.isEmpty()) {
      throw new LabException(
          "the run on %s was killed or never began; %s has what it finished, and --resume continues"
              .formatted(ticket.host(), out));
    }
    return status.getAsInt();
  }

  /** A scenario with its files, under the name {@link RemoteJob#INPUT}. */
  static Archive filesOf(ScenarioSource source) {
    Archive archive = new Archive();
    Snapshot snapshot = Snapshot.of(source);
    snapshot
        .files()
        .forEach(
            (name, content) ->
                archive.add(
                    RemoteJob.INPUT + "/" + name, content, snapshot.executables().contains(name)));
    return archive;
  }

  /** A name that keeps a file's place among others, so that relative paths between them hold. */
  static String nameInPlace(Path file) {
    return RemoteJob.INPUT + file.toAbsolutePath().normalize();
  }

  private static List<Path> ownPaths(CommandSpec spec, Path out) {
    List<Path> paths = new ArrayList<>(ResultsFolder.ownPaths(out));
    paths.add(out.resolve(Provenance.TOP_COPY));
    paths.add(out.resolve(SHARDS));
    if (spec.userObject() instanceof ReproduceCommand) {
      ResultsFolder.campaignsIn(out).forEach(name -> paths.add(out.resolve(name)));
    }
    return paths;
  }

  private static String howToAttach(Path out) {
    return "`orchestrator attach %s` shows its progress and fetches its results"
        .formatted(ShellWords.quote(out.toAbsolutePath().toString()));
  }
}
