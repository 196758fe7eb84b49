package io.haulbed.orchestrator.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "attach",
    description = "Follows a `run --host` again, fetches its results and exits with its status.")
final class AttachCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "The run's results folder on this machine.")
  Path out;

  @Override
  public Integer call() {
    return HostCampaign.attach(out);
  }
}
