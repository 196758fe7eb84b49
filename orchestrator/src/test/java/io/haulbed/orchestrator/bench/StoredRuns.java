package io.haulbed.orchestrator.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Remembers a campaign's finished runs, and notices when one is lost or changes. */
final class StoredRuns {
  private final Path results;
  private final Map<Path, ByteBuffer> files = new HashMap<>();
  private final Set<JsonNode> entries = new HashSet<>();
  private final Set<String> finished = new HashSet<>();
  private final Set<String> harmed = new TreeSet<>();

  StoredRuns(Path results) {
    this.results = results;
  }

  /** A run that the command has announced as finished must be on disk from then on. */
  void announced(String folder) throws IOException {
    if (Files.exists(results.resolve(folder).resolve("result.json"))) {
      remember(folder);
    } else {
      harmed.add(folder);
    }
  }

  /** Compares all with what it was, and takes in what is new. Throws if results.json is damaged. */
  void check() throws IOException {
    for (Map.Entry<Path, ByteBuffer> file : files.entrySet()) {
      if (!Files.exists(file.getKey()) || !content(file.getKey()).equals(file.getValue())) {
        harmed.add(results.relativize(file.getKey()).toString());
      }
    }
    ResultsFolder.read(results);
    Set<JsonNode> listed = listed();
    entries.stream()
        .filter(entry -> !listed.contains(entry))
        .forEach(entry -> harmed.add("the entry of " + entry.path("folder").asText()));
    listed.stream().filter(StoredRuns::isOk).forEach(entries::add);
    for (Path result : find("result.json")) {
      if (isOk(Json.MAPPER.readTree(result.toFile()))) {
        remember(results.relativize(result.getParent()).toString());
      }
    }
  }

  /** For a complete campaign, which must list each finished run and not a repeat of it. */
  Set<String> harmedInTheEnd() throws IOException {
    check();
    Set<String> unlisted = new HashSet<>(finished);
    listed().forEach(entry -> unlisted.remove(entry.path("folder").asText()));
    harmed.addAll(unlisted);
    return harmed;
  }

  List<Path> find(String suffix) throws IOException {
    try (Stream<Path> all = Files.walk(results)) {
      return all.filter(file -> file.toString().endsWith(suffix)).toList();
    }
  }

  private void remember(String folder) throws IOException {
    if (finished.add(folder)) {
      try (Stream<Path> all = Files.walk(results.resolve(folder))) {
        for (Path file : all.filter(Files::isRegularFile).toList()) {
          files.put(file, content(file));
        }
      }
    }
  }

  private Set<JsonNode> listed() throws IOException {
    Set<JsonNode> listed = new HashSet<>();
    Json.MAPPER
        .readTree(results.resolve(ResultsFolder.RESULTS).toFile())
        .path("runs")
        .forEach(listed::add);
    return listed;
  }

  private static boolean isOk(JsonNode run) {
    return run.path("status").asText().equals("ok");
  }

  private static ByteBuffer content(Path file) throws IOException {
    return ByteBuffer.wrap(Files.readAllBytes(file));
  }
}
