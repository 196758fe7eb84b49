package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.session.Request;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "flows", description = "Prints a switch's rules and groups as ovs-ofctl does.")
final class FlowsCommand implements Callable<Integer> {
  @Mixin LabArgument lab;

  @Parameters(index = "1", paramLabel = "NODE", description = "A switch.")
  String node;

  @Override
  public Integer call() {
    return lab.container().map(lab::forward).orElseGet(this::print);
  }

  private int print() {
    List<String> command = lab.client().askForWords(Request.of(Request.Kind.FLOWS, node));
    Process dump = Commands.start(new ProcessBuilder(command).inheritIO());
    return dump.onExit().join().exitValue() == 0 ? ExitStatus.OK : ExitStatus.LAB_FAILED;
  }
}
