package io.haulbed.orchestrator.container;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.ExportedImage;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.scenario.Application;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Exports the images that hosts name, once each, into the user's cache. */
public record NodeImages(Engine engine, Consumer<String> progress) {
  /** By name. An orchestrator in a container has no engine, and was handed them instead. */
  public static Map<String, ExportedImage> of(Plan plan, Consumer<String> progress) {
    return named(
        plan.hosts().stream()
            .map(PlannedHost::application)
            .filter(Objects::nonNull)
            .map(Application::image)
            .toList(),
        progress);
  }

  public static Map<String, ExportedImage> named(
      Collection<String> names, Consumer<String> progress) {
    if (names.isEmpty()) {
      return Map.of();
    }
    String handed = System.getenv(Outside.NODE_IMAGES);
    if (handed == null) {
      return new NodeImages(Engine.connect(), progress).export(names);
    }
    try {
      return Json.MAPPER.readerForMapOf(ExportedImage.class).readValue(handed);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  Map<String, ExportedImage> export(Collection<String> names) {
    Map<String, ExportedImage> images = new TreeMap<>();
    names.forEach(name -> images.computeIfAbsent(name, this::export));
    return images;
  }

  private ExportedImage export(String name) {
    JsonNode image = engine.image(name).orElseThrow(() -> LabImage.absent(name));
    String id = image.path("Id").asText();
    Path archive = cache().resolve(ResultsFolder.fileName(id) + ".tar");
    if (!Files.exists(archive)) {
      progress.accept("exporting the image " + name + " to " + archive.getParent());
      store(id, archive);
    }
    JsonNode config = image.path("Config");
    return new ExportedImage(
        id,
        archive.toString(),
        words(config.path("Entrypoint")),
        words(config.path("Cmd")),
        words(config.path("Env")),
        config.path("WorkingDir").asText(""),
        config.path("User").asText(""));
  }

  /** The engine merges an image's layers only for a container. This one never starts. */
  private void store(String image, Path archive) {
    try (Sweeper sweeper = new Sweeper()) {
      String id =
          engine.attempt(
              "create a container to export",
              client ->
                  client
                      .createContainerCmd(image)
                      .withLabels(sweeper.label())
                      .withEntrypoint("never-started")
                      .withNetworkDisabled(true)
                      .exec()
                      .getId());
      try (InputStream files =
          engine.attempt("export an image", client -> client.exportContainerCmd(id).exec())) {
        Path partial = Files.createTempFile(Files.createDirectories(cache()), "export", ".partial");
        partial.toFile().deleteOnExit();
        try (OutputStream copy = Files.newOutputStream(partial)) {
          files.transferTo(copy);
          Files.move(partial, archive, StandardCopyOption.ATOMIC_MOVE);
        } finally {
          Files.deleteIfExists(partial);
        }
      } catch (IOException e) {
        throw new LabException(
            "cannot write " + archive + " (" + e + "); XDG_CACHE_HOME names another place", e);
      } finally {
        engine.remove(id);
      }
    }
  }

  private static Path cache() {
    String named = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    Path top =
        named.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(named);
    return top.resolve("haulbed/images").toAbsolutePath().normalize();
  }

  private static List<String> words(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
