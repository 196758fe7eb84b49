package io.haulbed.orchestrator.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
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
    for (JsonNode command : lab.client().ask(Request.of(Request.Kind.FLOWS, node))) {
      if (Foreground.run(LabClient.words(command)) != 0) {
        return ExitStatus.LAB_FAILED;
      }
    }
    return ExitStatus.OK;
  }
}
