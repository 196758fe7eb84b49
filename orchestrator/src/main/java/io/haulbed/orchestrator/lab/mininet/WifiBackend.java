package io.haulbed.orchestrator.lab.mininet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.BuildSite;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code --backend mininet-wifi}: radio links cross mac80211, in place of the radio medium. */
public final class WifiBackend implements Backend {
  @Override
  public String name() {
    return "mininet-wifi";
  }

  @Override
  public List<String> refusals(Scenario scenario, Plan plan) {
    return WifiLimits.exceededBy(scenario, plan);
  }

  @Override
  public boolean needsRealRoot() {
    return true;
  }

  @Override
  public Optional<String> needOutsideContainer() {
    return Optional.of("your own Mininet-WiFi");
  }

  @Override
  public void check(Plan plan, boolean installMissing) {
    // Its modules write files when they are imported, so they are first tried inside the lab.
    Optional<String> complaint = Python.whyNotImportable("mn_wifi");
    if (complaint.isPresent()) {
      throw new LabException(
          Python.program()
              + " has no Mininet-WiFi ("
              + complaint.get()
              + ").\nInstall it as its own documentation says, or "
              + Python.advice()
              + ".");
    }
    if (!Files.isDirectory(Path.of("/sys/module/mac80211_hwsim"))) {
      throw new LabException(
          "the kernel has no mac80211_hwsim loaded.\nLoad it with `sudo modprobe mac80211_hwsim"
              + " radios=0`. If the kernel lacks it, ci/guest boots one that has it.");
    }
    if (installMissing && lacksIw()) {
      Preflight.install(List.of("iw"));
    }
    if (lacksIw()) {
      throw new LabException(
          "missing tools: iw\nInstall it with `sudo apt-get install iw`, or add --install-missing.");
    }
  }

  @Override
  public boolean modelsRadios() {
    return false;
  }

  @Override
  public List<String> radioFlags(PlannedSwitch node, Plan plan) {
    return new Meshes(plan).agentFlags(node.name());
  }

  @Override
  public Network build(BuildSite site) {
    ObjectNode plan = MininetPlan.of(site);
    plan.set("stations", new Meshes(site.plan()).stations());
    return Python.build(
        site, "Mininet-WiFi", plan, "mininet_wifi_lab.py", "mininet_lab.py", "hwsim.py");
  }

  private static boolean lacksIw() {
    return !Commands.attempt(List.of("env", "iw", "--version"), "").succeeded();
  }
}
