package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.campaign.SingleRun;
import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.container.Launch;
import io.haulbed.orchestrator.container.Lifeline;
import io.haulbed.orchestrator.container.Mounts;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** {@code --container}: hands a command, once its input is checked, to an orchestrator inside. */
final class ContainerOptions {
  /** Options that the host deals with. */
  private static final Set<String> OWN = Set.of("--container", "--mount", "--install-missing");

  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--container",
      description = "Builds the lab in a Docker container. Needs neither root nor the lab's tools.")
  boolean wanted;

  @Option(
      names = "--mount",
      paramLabel = "PATH",
      description = "With --container, shows one more file or folder in the lab, read-only.")
  List<Path> mounted = new ArrayList<>();

  boolean isWanted() {
    if (!wanted && !mounted.isEmpty()) {
      throw new InvalidInputException("--mount needs --container; other labs see all your files");
    }
    return wanted;
  }

  /** Checks the input and the engine, and builds the image if need be. */
  Launch prepare(List<ScenarioFile> scenarios, List<Plan> plans) {
    if (spec.commandLine().getParseResult().hasMatchedOption("--install-missing")
        && Preflight.isRoot()) {
      // All that the host can lack is what builds the image.
      Preflight.install(List.of("mmdebstrap"));
    }
    Launch launch = Launch.prepare(scenarios, mounted, plans, System.err::println);
    launch.environment().put(Outside.TERMINAL, Boolean.toString(TerminalProgress.isTerminal()));
    return launch;
  }

  /**
   * Runs campaigns in a container.
   *
   * @param subject the scenario's file or the paper's folder
   * @param parts the folders below {@code out} that hold a campaign each, if there are several
   */
  int run(Launch launch, List<Experiment> experiments, Path subject, Path out, List<Path> parts) {
    List<String> labs =
        experiments.stream().map(experiment -> SingleRun.labName(experiment.name())).toList();
    ScenarioFile first = experiments.get(0).file();
    boolean piped = Mounts.isStream(first.path());
    List<String> arguments =
        arguments(Map.of("--out", out.toString()), piped ? Path.of("/dev/stdin") : subject);
    try (Lifeline container = Lifeline.start(launch.forRun(labs, out, parts))) {
      return relay(
          container,
          arguments,
          new ByteArrayInputStream((piped ? first.text() : "").getBytes(UTF_8)));
    }
  }

  /** Brings a lab up in a container, which stays unless the lab is attached. */
  int up(Launch launch, String name, Path scenario, boolean attach) {
    try (Lifeline container = Lifeline.start(launch.forUp(name))) {
      int status =
          relay(
              container,
              arguments(Map.of("--name", name), scenario),
              attach ? System.in : InputStream.nullInputStream());
      if (status == ExitStatus.OK && !attach) {
        container.keep();
      }
      return status;
    }
  }

  private static int relay(Lifeline container, List<String> arguments, InputStream input) {
    Call call =
        container
            .lab()
            .startMain(arguments, new Call.Streams(input, System.out, System.err, false));
    Signals.onEnd(call::signal);
    int status = call.await();
    if (status == Call.KILLED) {
      throw new LabException("the lab's container was stopped from outside, or ran out of memory");
    }
    return status;
  }

  /** The command line as it was given, for the orchestrator inside. */
  private List<String> arguments(Map<String, String> decided, Path subject) {
    Set<String> without = new HashSet<>(OWN);
    without.addAll(decided.keySet());
    List<String> words = CommandWords.options(spec, without);
    decided.forEach((name, value) -> words.add(name + "=" + value));
    words.addAll(List.of("--", subject.toString()));
    return words;
  }
}
