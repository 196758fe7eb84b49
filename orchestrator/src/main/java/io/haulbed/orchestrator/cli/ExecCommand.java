package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "exec",
    description = "Runs a program in a node, and passes on its streams and exit status.",
    showEndOfOptionsDelimiterInUsageHelp = true)
final class ExecCommand implements Callable<Integer> {
  @Mixin LabArgument lab;

  @Parameters(index = "1", paramLabel = "NODE", description = "A node, or `controller`.")
  String node;

  @Parameters(
      index = "2..*",
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The program and its arguments.")
  List<String> command;

  /**
   * Runs {@code exec LAB NODE COMMAND...} on a lab of this machine, and gives nothing for any other
   * command line. This form has no options, and starting picocli would take longer than the rest.
   */
  static Optional<Integer> runIfPlain(List<String> arguments) {
    if (arguments.size() < 4
        || !arguments.get(0).equals("exec")
        || arguments.get(1).startsWith("-")
        || arguments.get(2).startsWith("-")) {
      return Optional.empty();
    }
    List<String> words = program(arguments.subList(3, arguments.size()));
    List<RunningLab> labs = RunningLab.named(arguments.get(1));
    return labs.isEmpty()
        ? Optional.empty()
        : Optional.of(run(new LabClient(labs.get(0)), arguments.get(2), words));
  }

  @Override
  public Integer call() {
    List<String> words = program(command);
    Optional<ContainerLab> container = lab.container();
    if (container.isPresent()) {
      return Forwarding.interact(container.get(), lab.arguments());
    }
    return run(lab.client(), node, words);
  }

  private static List<String> program(List<String> command) {
    List<String> words = command.get(0).equals("--") ? command.subList(1, command.size()) : command;
    if (words.isEmpty()) {
      throw new InvalidInputException("no command follows --");
    }
    return words;
  }

  private static int run(LabClient client, String node, List<String> words) {
    return Foreground.run(
        Commands.join(client.askForWords(Request.of(Request.Kind.ENTER, node)), words));
  }

  /** Whatever follows the lab's name is never one of our options. */
  @CommandLine.Spec
  void keepArguments(CommandLine.Model.CommandSpec spec) {
    spec.parser().stopAtPositional(true);
  }
}
