package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.NodeImages;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.lab.mininet.MininetBackend;
import io.haulbed.orchestrator.lab.mininet.WifiBackend;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.NamespaceBackend;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.run.Progress;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The arguments that say where and how a lab is built. */
final class LabOptions {
  private static final List<Backend> BACKENDS =
      List.of(new NamespaceBackend(), new MininetBackend(), new WifiBackend());

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description =
          "What makes the nodes and cables: namespace (the default), mininet or mininet-wifi.")
  String backendName = NamespaceBackend.NAME;

  @Option(
      names = "--install-missing",
      description = "Installs the Debian packages that are missing.")
  boolean installMissing;

  /** A study needs nothing of the machine. */
  void checkMachine(Experiment experiment, Progress progress) {
    checkFeatures(experiment);
    experiment.largestLabs().forEach(plan -> checkMachine(plan, progress));
    if (Rootless.isActive()
        && experiment.largestLabs().stream().anyMatch(plan -> !plan.captures().isEmpty())) {
      Rootless.checkCapture();
    }
    var unused = NodeImages.named(experiment.file().sources().images(), progress::say);
  }

  void checkMachine(Plan plan, Progress progress) {
    Backend backend = backend();
    Preflight.checkTools(plan, installMissing);
    boolean realRoot = Preflight.isRoot() && !Rootless.isActive();
    if (!realRoot && plan.hosts().stream().anyMatch(host -> host.application() != null)) {
      throw new LabException("a host with an image needs root: use sudo or --container");
    }
    if (!realRoot && backend.needsRealRoot()) {
      throw new LabException("backend " + backendName + " needs root: use sudo");
    }
    WithoutRoot.enter(progress::say);
    Preflight.checkKernel(plan, progress::say);
    backend.check(plan, installMissing);
    if (!backend.modelsRadios()) {
      progress.say(
          "warning: on backend "
              + backendName
              + ", positions decide only which radio links exist; the driver chooses their PHY rate"
              + " and signal, and they share no airtime");
    }
  }

  /** For a lab that this process does not build. */
  void checkInput(boolean inContainer) {
    Optional<String> need = backend().needOutsideContainer();
    if (inContainer && need.isPresent()) {
      throw new InvalidInputException(
          "backend " + backendName + " needs " + need.get() + ", which --container cannot reach");
    }
  }

  void checkFeatures(Experiment experiment) {
    checkFeatures(
        experiment.variants().stream().filter(each -> !each.offline()).map(each -> each.trial(1)));
  }

  /** Refuses what the backend lacks. The radio model is all that one can lack. */
  void checkFeatures(Stream<Trial> trials) {
    Backend backend = backend();
    if (backend.modelsRadios()) {
      return;
    }
    List<Problem> problems =
        trials
            .flatMap(trial -> backend.refusals(trial.scenario(), trial.plan()).stream())
            .distinct()
            .map(text -> new Problem(Position.NONE, "backend " + backendName + " " + text))
            .toList();
    if (!problems.isEmpty()) {
      throw new InvalidInputException(problems);
    }
  }

  Backend backend() {
    List<String> names = BACKENDS.stream().map(Backend::name).toList();
    if (!names.contains(backendName)) {
      throw new InvalidInputException(
          "there is no backend " + backendName + "; the backends are: " + String.join(", ", names));
    }
    return BACKENDS.get(names.indexOf(backendName));
  }
}
