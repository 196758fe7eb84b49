package io.haulbed.orchestrator.lab.machine;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Checks, before anything is created, that this machine can hold a lab. */
public final class Preflight {
  private Preflight() {}

  /** Throws a {@link LabException} that names the remedy. */
  public static void checkTools(Plan plan, boolean installMissing) {
    boolean routers = plan.control().ospf().isPresent();
    if (installMissing && isRoot() && !Tool.missing(routers).isEmpty()) {
      install(Tool.packages(Tool.missing(routers)));
    }
    List<Tool> missing = Tool.missing(routers);
    if (!missing.isEmpty()) {
      throw new LabException(
          "missing tools: "
              + missing.stream().map(Tool::program).collect(Collectors.joining(", "))
              + "\nInstall them with `"
              + Tool.installCommand(missing)
              + "`, or add --install-missing and use sudo.");
    }
  }

  /** Needs root, if only of a user namespace. Passes milder findings on as warnings. */
  public static void checkKernel(Plan plan, Consumer<String> progress) {
    plan.flows().stream()
        .map(PlannedFlow::congestion)
        .distinct()
        .forEach(Preflight::checkCongestion);
    checkNeighbourTable(plan, progress);
  }

  /** Does nothing in a container, which cannot see the host's setting. */
  public static void checkNeighbourTable(Plan plan, Consumer<String> progress) {
    Proc.setting(NeighbourTable.SETTING)
        .ifPresent(limit -> NeighbourTable.check(plan, limit).ifPresent(progress));
  }

  public static boolean isRoot() {
    return Proc.user("self") == 0;
  }

  private static void checkCongestion(String algorithm) {
    List<String> loaded =
        List.of(
            Proc.read("/proc/sys/net/ipv4/tcp_available_congestion_control")
                .strip()
                .split(" ", -1));
    // Naming an algorithm makes the kernel load its module, if there is one.
    List<String> attempt =
        List.of(
            "unshare",
            "--net",
            "ip",
            "route",
            "add",
            "unreachable",
            "192.0.2.0/24",
            "congctl",
            algorithm);
    if (!loaded.contains(algorithm) && !Commands.attempt(attempt, "").succeeded()) {
      throw new InvalidInputException(
          "congestion: this kernel has no algorithm '"
              + algorithm
              + "'; it has "
              + String.join(", ", loaded));
    }
  }

  /** Installs those of these Debian packages that are missing. */
  public static void install(List<String> packages) {
    List<String> command =
        Commands.join(
            List.of(Installation.home().resolve("bin/install-packages").toString()), packages);
    if (Commands.start(new ProcessBuilder(command).inheritIO()).onExit().join().exitValue() != 0) {
      throw new LabException("could not install " + String.join(" ", packages));
    }
  }
}
