package io.haulbed.orchestrator.lab.mininet;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.BuildSite;
import io.haulbed.orchestrator.plan.Plan;
import java.util.List;
import java.util.Optional;

/** {@code --backend mininet}. Links still pass through the wire, so it needs no netem. */
public final class MininetBackend implements Backend {
  private static final String MODULE = "mininet.net";

  @Override
  public String name() {
    return "mininet";
  }

  @Override
  public void check(Plan plan, boolean installMissing) {
    if (installMissing && Python.whyNotImportable(MODULE).isPresent()) {
      Preflight.install(List.of("mininet"));
    }
    Optional<String> complaint = Python.whyNotImportable(MODULE);
    if (complaint.isPresent()) {
      throw new LabException(
          Python.program()
              + " has no Mininet ("
              + complaint.get()
              + ").\n"
              + "Install it with `sudo apt-get install mininet`, add --install-missing and use sudo, or "
              + Python.advice()
              + ".");
    }
  }

  @Override
  public Network build(BuildSite site) {
    return Python.build(site, "Mininet", MininetPlan.of(site), "mininet_lab.py");
  }
}
