package io.haulbed.orchestrator.lab.mininet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.BuildSite;
import io.haulbed.orchestrator.plan.Plan;
import java.nio.file.Path;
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
    Path plan = site.write("mininet.json", MininetPlan.of(site).toString().getBytes(UTF_8));
    Path program = Python.install("mininet_lab.py", site);
    BuildSite.Builder mininet =
        site.start(
            "Mininet", "mininet", List.of(Python.program(), program.toString(), plan.toString()));
    mininet.await("make the nodes and links");
    return () -> {
      mininet.proceed();
      mininet.await("make the bridges");
    };
  }
}
