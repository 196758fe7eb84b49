package io.haulbed.orchestrator.container;

import io.haulbed.orchestrator.lab.ExportedImage;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An engine that has the image, and the files that a container of it is to see. */
public record Launch(
    Engine engine, String imageId, Mounts mounts, Map<String, String> environment) {
  /**
   * Checks what only the host can see, and builds the image if need be.
   *
   * @param scenarios all of whose variants have been read
   * @param shown further files and folders for the lab to read
   */
  public static Launch prepare(
      List<ScenarioFile> scenarios, List<Path> shown, List<Plan> plans, Consumer<String> progress) {
    Mounts mounts = new Mounts();
    scenarios.forEach(mounts::add);
    shown.forEach(mounts::read);
    Engine engine = Engine.connect();
    engine.requireHostUsers();
    plans.forEach(plan -> Preflight.checkNeighbourTable(plan, progress));
    Map<String, ExportedImage> images =
        new NodeImages(engine, progress)
            .export(scenarios.stream().flatMap(file -> file.sources().images().stream()).toList());
    images.values().forEach(image -> mounts.read(Path.of(image.archive())));
    Map<String, String> environment = new HashMap<>();
    if (!images.isEmpty()) {
      environment.put(Outside.NODE_IMAGES, Json.compact(images));
    }
    return new Launch(engine, new LabImage(engine, progress).require(), mounts, environment);
  }

  public Blueprint forUp(String lab) {
    return new Blueprint(this, "up", List.of(lab), List.of());
  }

  /**
   * Creates the results folder, as the caller.
   *
   * @param parts the folders below it that hold a campaign each, if it holds several
   */
  public Blueprint forRun(List<String> labs, Path out, List<Path> parts) {
    ResultsFolder.open(out).close();
    mounts.write(out);
    List<Path> results =
        Stream.concat(ResultsFolder.ownPaths(out).stream(), parts.stream()).toList();
    return new Blueprint(this, "run", labs, results);
  }
}
