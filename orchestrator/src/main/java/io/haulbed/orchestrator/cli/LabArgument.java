package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.session.LabClient;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** The name of a running lab, which may be in a container. */
final class LabArgument {
  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec spec;

  @Parameters(index = "0", paramLabel = "LAB", description = "A running lab, as `list` names it.")
  String name;

  private @Nullable LabClient client;

  LabClient client() {
    return client == null ? LabClient.named(name) : client;
  }

  /** The container that holds the lab. The engine is asked only if no lab here has the name. */
  Optional<ContainerLab> container() {
    client = RunningLab.named(name).stream().findFirst().map(LabClient::new).orElse(null);
    return client == null ? ContainerLab.named(name) : Optional.empty();
  }

  /** The whole command line. */
  List<String> arguments() {
    return spec.root().commandLine().getParseResult().originalArgs();
  }

  /** Runs this command line in the lab's container. */
  int forward(ContainerLab container) {
    return Forwarding.run(container, arguments(), System.out);
  }
}
