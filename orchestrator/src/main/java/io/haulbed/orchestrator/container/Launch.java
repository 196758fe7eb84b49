package io.haulbed.orchestrator.container;

import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.plan.Plan;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** An engine that has the image, and the files that a container of it is to see. */
public record Launch(
    Engine engine, String imageId, Mounts mounts, Map<String, String> environment) {
  /** Checks what only the host can see, and builds the image if need be. */
  public static Launch prepare(Mounts mounts, List<Plan> plans, Consumer<String> progress) {
    Engine engine = Engine.connect();
    plans.forEach(plan -> Preflight.checkNeighbourTable(plan, progress));
    Map<String, String> environment = new HashMap<>();
    return new Launch(engine, new LabImage(engine, progress).require(), mounts, environment);
  }

  public Blueprint blueprint(String command, List<String> labs, List<Path> results) {
    return new Blueprint(this, command, labs, results);
  }
}
