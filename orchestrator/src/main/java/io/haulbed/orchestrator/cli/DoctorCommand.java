package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.Engine;
import io.haulbed.orchestrator.container.LabImage;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Mechanisms;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.machine.KernelFeature;
import io.haulbed.orchestrator.lab.machine.NeighbourTable;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.lab.machine.Tool;
import io.haulbed.orchestrator.lab.namespace.Holder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description = "Tries each tool and kernel feature, and says what a lab will use.")
final class DoctorCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    List<String> needRoot = WithoutRoot.tryToEnterForProbes();
    Table table = new Table("check", "result", "detail");
    List<Tool> missing = Tool.missing(false);
    for (Tool tool : Tool.values()) {
      Optional<Path> path = tool.locate();
      String remedy =
          "package "
              + tool.debianPackage()
              + (tool.isForRouters() ? "; for OSPF and in-band control" : "");
      table.add(
          tool.program(),
          path.isPresent() ? "ok" : missing.contains(tool) ? "MISSING" : "absent",
          path.map(Path::toString).orElse(remedy));
    }
    Proc.setting(NeighbourTable.SETTING)
        .ifPresent(
            limit -> table.add("neighbour table", "ok", NeighbourTable.SETTING + " = " + limit));
    List<String> obstacles = new ArrayList<>();
    if (!missing.isEmpty()) {
      obstacles.add("tools are missing: `" + Tool.installCommand(missing) + "` installs them");
    }
    needRoot.forEach(obstacle -> obstacles.add("without sudo, " + obstacle));
    if (Rootless.isActive()) {
      table.add("user namespace", "ok", WithoutRoot.summary());
      Optional<String> noCapture = Rootless.captureObstacle();
      table.add("captures", noCapture.isEmpty() ? "ok" : "absent", noCapture.orElse(""));
    }
    Optional<Mechanisms> mechanisms =
        needRoot.isEmpty() ? tryKernel(table, obstacles) : Optional.empty();
    boolean containers = tryEngine(table);
    table.print();
    obstacles.forEach(obstacle -> System.out.println("no lab can run: " + obstacle));
    if (!obstacles.isEmpty()) {
      if (containers) {
        System.out.println("--container needs none of this: the Docker engine answers");
      }
      return ExitStatus.LAB_FAILED;
    }
    mechanisms.ifPresent(
        used ->
            System.out.println(
                "labs will use the "
                    + used.datapath()
                    + " datapath, and "
                    + (used.netem() ? "netem" : "the delay line")
                    + " with nftables and tbf for links"));
    return ExitStatus.OK;
  }

  private static boolean tryEngine(Table table) {
    try {
      Engine engine = Engine.connect();
      table.add("Docker engine", "ok", engine.toString());
      boolean built = new LabImage(engine, System.err::println).id().isPresent();
      table.add(
          "lab image",
          built ? "ok" : "absent",
          built ? LabImage.name() : "the first --container builds it");
      return true;
    } catch (LabException e) {
      table.add(
          "Docker engine",
          "absent",
          "for --container and image: " + String.valueOf(e.getMessage()).replace("\n", ". "));
      return false;
    }
  }

  private static Optional<Mechanisms> tryKernel(Table table, List<String> obstacles) {
    try (Holder scratch = new Holder("doctor-" + ProcessHandle.current().pid(), "doctor")) {
      table.add("namespaces", "ok", "");
      for (KernelFeature feature : KernelFeature.values()) {
        Optional<String> complaint = feature.tryIn(scratch.network());
        if (complaint.isEmpty()) {
          table.add(feature.title(), "ok", "");
        } else if (feature.substitute().isPresent()) {
          table.add(feature.title(), "absent", feature.substitute().get() + " stands in");
        } else {
          table.add(feature.title(), "MISSING", complaint.get());
          obstacles.add("cannot use " + feature.title());
        }
      }
      return Optional.of(KernelFeature.choose(scratch.network()));
    } catch (LabException e) {
      obstacles.add(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }
}
