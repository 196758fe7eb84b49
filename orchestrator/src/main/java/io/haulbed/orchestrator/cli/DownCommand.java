package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.ContainerLab;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "down", description = "Removes a lab with all its processes.")
final class DownCommand implements Runnable {
  @Mixin LabArgument lab;

  @Override
  public void run() {
    lab.container().ifPresentOrElse(ContainerLab::remove, () -> lab.client().lab().remove());
    System.err.println("lab " + lab.name + " is removed");
  }
}
