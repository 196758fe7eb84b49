package io.haulbed.orchestrator.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Completes a {@code results.json} in the short form, which has runs but no {@code campaign}. */
final class ShortResults {
  private ShortResults() {}

  static Results complete(JsonNode tree, Path file) {
    if (!tree.path("runs").isArray()) {
      throw StoredJson.damaged(file, "'runs' is missing");
    }
    // A run that did not end well is reason enough for the whole not to have passed.
    boolean okPasses = tree.path("passed").asBoolean();
    for (JsonNode run : tree.path("runs")) {
      okPasses |= !isOk(run);
    }
    List<RunResult> runs = new ArrayList<>();
    for (JsonNode run : tree.path("runs")) {
      completeRun(run, okPasses);
      runs.add(StoredJson.bind(run, RunResult.class, file));
    }
    List<Map<String, String>> variants = runs.stream().map(RunResult::params).distinct().toList();
    fill(
        tree,
        Map.of(
            "campaign",
            campaign(variants, runs),
            "variants",
            List.of(),
            "claims",
            List.of(),
            "plots",
            List.of()));
    return StoredJson.bind(tree, Results.class, file);
  }

  private static void completeRun(JsonNode run, boolean okPasses) {

    for (JsonNode flow : run.path("flows")) {

      fill(flow, Map.of("type", "", "from", "", "to", "", "start_ms", 0, "for_ms", 0));
    }
    fill(run.path("fidelity"), Map.of("checks", Map.of()));
    fill(
        run,
        Map.of(
            "number",
            RunFolders.numberOf(run.path("folder").asText()),
            "passed",
            okPasses && isOk(run),
            "started",
            "",
            "machine",
            new Machine("", "", 0, 0, Map.of(), null, null),
            "figures",
            Map.of(),
            "expectations",
            List.of()));
  }

  private static Campaign campaign(List<Map<String, String>> variants, List<RunResult> runs) {
    Map<String, List<String>> sweep = new LinkedHashMap<>();
    variants.forEach(
        params ->
            params.forEach(
                (key, value) -> sweep.computeIfAbsent(key, any -> new ArrayList<>()).add(value)));
    sweep.replaceAll((key, values) -> values.stream().distinct().toList());
    return new Campaign(
        null,
        sweep,
        runs.stream().mapToInt(RunResult::repetition).max().orElse(1),
        runs.stream().mapToInt(RunResult::number).max().orElse(0),
        false,
        List.of(),
        "");
  }

  private static boolean isOk(JsonNode run) {
    return run.path("status").asText().equals("ok");
  }

  /** What is no object is left for the reader to refuse. */
  private static void fill(JsonNode node, Map<String, Object> defaults) {
    if (node instanceof ObjectNode object) {
      defaults.forEach(
          (key, value) -> {
            if (!object.hasNonNull(key)) {
              object.set(key, Json.MAPPER.valueToTree(value));
            }
          });
    }
  }
}
