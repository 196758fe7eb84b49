package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.NodeImages;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.lab.mininet.MininetBackend;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.NamespaceBackend;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.run.Progress;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.util.List;
import picocli.CommandLine.Option;

/** The arguments that say where and how a lab is built. */
final class LabOptions {
  private static final List<Backend> BACKENDS =
      List.of(new NamespaceBackend(), new MininetBackend());

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "What makes the nodes and cables: namespace (the default) or mininet.")
  String backendName = NamespaceBackend.NAME;

  @Option(
      names = "--install-missing",
      description = "Installs the Debian packages that are missing.")
  boolean installMissing;

  /** A study needs nothing of the machine. */
  void checkMachine(Experiment experiment, Progress progress) {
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
    if ((Rootless.isActive() || !Preflight.isRoot())
        && plan.hosts().stream().anyMatch(host -> host.application() != null)) {
      throw new LabException("a host with an image needs root: use sudo or --container");
    }
    WithoutRoot.enter(progress::say);
    Preflight.checkKernel(plan, progress::say);
    backend.check(plan, installMissing);
  }

  /** For a lab that is not built on this machine. */
  void checkInput() {
    var unused = backend();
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
