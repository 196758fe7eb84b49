package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.container.Launch;
import io.haulbed.orchestrator.container.Mounts;
import io.haulbed.orchestrator.container.NodeImages;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.lab.namespace.LabRequest;
import io.haulbed.orchestrator.lab.namespace.NamespaceLab;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.run.Progress;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.ControlServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Starts a second orchestrator in the background, which keeps the lab until {@code down}. */
@Command(
    name = "up",
    description = "Builds the lab and returns once it forwards traffic. It plays nothing.")
final class UpCommand implements Callable<Integer> {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.-]{0,99}");

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;
  @Mixin ScenarioOptions scenario;
  @Mixin LabOptions lab;
  @Mixin ContainerOptions container;

  @Option(
      names = "--name",
      paramLabel = "LAB",
      description = "The lab's name. The default is the scenario's.")
  @Nullable String name;

  @Option(
      names = "--attach",
      description =
          "Stays in the foreground, and removes the lab when standard input closes or at Ctrl-C.")
  boolean attach;

  @Option(names = "--keeper", hidden = true)
  boolean keeper;

  @Override
  public Integer call() throws IOException {
    if (container.isWanted()) {
      return upInContainer();
    }
    return keeper || attach ? keep() : startKeeper();
  }

  /**
   * The keeper's streams are pipes, so that a caller who waits for ours to close is not held up by
   * it.
   */
  private int startKeeper() throws IOException {
    requireRegularFile();
    List<String> arguments =
        new ArrayList<>(spec.root().commandLine().getParseResult().originalArgs());
    arguments.add(1, "--keeper");
    Process process =
        Commands.start(Commands.detached(Commands.join(Installation.orchestrator(), arguments)));
    Thread relay =
        Threads.start(
            "relay", () -> process.errorReader(UTF_8).lines().forEach(System.err::println));
    String labName = process.inputReader(UTF_8).readLine();
    // The keeper closes its error stream once the lab is up.
    Waiting.until(Duration.ofSeconds(5), () -> !relay.isAlive());
    if (labName == null) {
      return Math.min(ExitStatus.LAB_FAILED, process.onExit().join().exitValue());
    }
    System.err.println("the lab is up; `orchestrator down " + labName + "` removes it");
    System.out.println(labName);
    return ExitStatus.OK;
  }

  private int keep() {
    scenario.prepareToRead();
    Origin origin = scenario.origin();
    Trial trial = ScenarioOptions.trial(origin);
    lab.checkFeatures(Stream.of(trial));
    Plan plan = trial.plan();
    String labName = unusedName(plan);
    Progress progress = new TerminalProgress();
    lab.checkMachine(plan, progress);
    // Standard input closes if `up` is interrupted or killed, and nobody then wants the lab.
    CompletableFuture<?> callerLeft =
        Threads.supply(
            "caller",
            () -> new BufferedReader(new InputStreamReader(System.in, UTF_8)).lines().count());
    try (Lab built =
        NamespaceLab.build(
            new LabRequest(
                labName,
                "up",
                plan,
                lab.backend(),
                NodeImages.of(plan, progress::say),
                null,
                progress::say,
                callerLeft::isDone))) {
      ControlServer server = new ControlServer(built, origin, happening -> {});
      try (server) {
        System.out.println(labName);
        System.err.close();
        if (attach) {
          CompletableFuture.anyOf(callerLeft, built.removal()).join();
        } else if (!System.out.checkError()) {
          built.removal().join();
        }
      }
    }
    return ExitStatus.OK;
  }

  private int upInContainer() {
    requireRegularFile();
    ScenarioSource source = ScenarioSource.of(scenario.file);
    Plan plan = Planner.plan(source.scenario(scenario.settings()));
    String labName = unusedName(plan);
    lab.checkInput(container.isWanted());
    Launch launch = container.prepare(List.of(source.file()), List.of(plan));
    return container.up(launch, labName, scenario.file, attach);
  }

  private void requireRegularFile() {
    if (Files.isReadable(scenario.file)
        && !Files.isDirectory(scenario.file)
        && Mounts.isStream(scenario.file)) {
      throw new InvalidInputException(
          scenario.file
              + ": `up` needs a scenario in a regular file, since a background process reads it");
    }
  }

  private String unusedName(Plan plan) {
    String labName = name == null ? ResultsFolder.fileName(plan.name()) : name;
    if (!NAME.matcher(labName).matches()) {
      throw new InvalidInputException(
          "a lab's name has letters, digits, '.', '_' and '-', and starts with neither '.' nor '-': "
              + labName);
    }
    if (!RunningLab.named(labName).isEmpty()
        || (!Rootless.isActive() && ContainerLab.named(labName).isPresent())) {
      throw new InvalidInputException(
          "a lab named "
              + labName
              + " is already running; give another --name, or remove it with `orchestrator down "
              + labName
              + "`");
    }
    return labName;
  }
}
