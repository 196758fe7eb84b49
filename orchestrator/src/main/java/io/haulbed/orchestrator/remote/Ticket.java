package io.haulbed.orchestrator.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * Says, in a results folder, which job on which machine the folder is waiting for.
 *
 * @param asRoot whether the job was started through sudo, where that is possible
 */
public record Ticket(String host, String job, boolean asRoot) {
  static final String FILE = "remote-job.json";

  public static boolean isIn(Path folder) {
    return Files.exists(folder.resolve(FILE));
  }

  public static Ticket read(Path folder) {
    if (!isIn(folder)) {
      throw new InvalidInputException(
          folder + " waits for no run on another machine: it has no " + FILE);
    }
    try {
      JsonNode tree = Json.MAPPER.readTree(folder.resolve(FILE).toFile());
      // The job's name becomes part of a path that is removed.
      if (tree.path("job").asText().matches("[0-9a-f]{12}")) {
        return new Ticket(
            tree.path("host").asText(), tree.path("job").asText(), tree.path("sudo").asBoolean());
      }
      throw new InvalidInputException(folder.resolve(FILE) + " is damaged: it names no job");
    } catch (IOException e) {
      throw new InvalidInputException(folder.resolve(FILE) + " is damaged or cannot be read");
    }
  }

  public void saveIn(ResultsFolder folder) {
    folder.save(FILE, Json.pretty(Map.of("host", host, "job", job, "sudo", asRoot)) + "\n");
  }

  public static void removeFrom(Path folder) {
    try {
      Files.delete(folder.resolve(FILE));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot remove " + folder.resolve(FILE), e);
    }
  }
}
