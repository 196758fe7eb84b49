package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.convert.Draft.Flow;
import io.haulbed.orchestrator.convert.Draft.Link;
import io.haulbed.orchestrator.reader.LinkSettings;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Takes out the values and flows that the scenario reader refuses, and lists them with its reasons.
 * Asking the reader keeps its rules in one place.
 */
final class Refusals {
  private final Draft draft;
  private final List<String> lines = new ArrayList<>();
  private final Map<Integer, Consumer<String>> removalByLine = new HashMap<>();

  private Refusals(Draft draft) {
    this.draft = draft;
  }

  static void remove(Draft draft) {
    removeLinkValues(draft);
    boolean valid = false;
    while (!valid) {
      valid = new Refusals(draft).readAndRemove();
    }
  }

  private static void removeLinkValues(Draft draft) {
    Map<Setting, Optional<String>> refusals = new HashMap<>();
    for (Link link : draft.links) {
      for (Map<String, Object> values : List.of(link.forward(), link.reverse())) {
        for (String key : List.copyOf(values.keySet())) {
          refusals
              .computeIfAbsent(new Setting(key, String.valueOf(values.get(key))), Refusals::refusal)
              .ifPresent(
                  cause -> {
                    values.remove(key);
                    draft.omissions.add("a link value (" + cause + ")", link.label());
                  });
        }
      }
    }
  }

  private static Optional<String> refusal(Setting value) {
    try {
      LinkSettings.read(List.of(value), Path.of(""));
      return Optional.empty();
    } catch (InvalidInputException e) {
      return Optional.of(e.problems().get(0).cause());
    }
  }

  /** Whether the draft was valid. If it was not, it has lost something or this throws. */
  private boolean readAndRemove() {
    writeOneValuePerLine();
    List<Problem> problems = problems();
    List<Problem> curable =
        problems.stream()
            .filter(each -> removalByLine.containsKey(each.position().line()))
            .toList();
    if (curable.isEmpty() && !problems.isEmpty()) {
      throw new InvalidInputException(
          draft.origin + " makes no valid scenario: " + problems.get(0).cause());
    }
    for (Problem problem : curable) {
      removalByLine.getOrDefault(problem.position().line(), unused -> {}).accept(problem.cause());
    }
    return problems.isEmpty();
  }

  private void writeOneValuePerLine() {
    lines.add("name: " + Yaml.of(draft.name));
    lines.add("nodes:");
    for (Draft.Node node : draft.nodes.values()) {
      lines.add("  " + Yaml.of(node.name()) + ":");
      lines.add("    kind: " + ScenarioText.kind(node));
      node.values()
          .forEach(
              (key, value) ->
                  addRemovable(
                      "    " + key + ": " + Yaml.of(value),
                      "the " + key + " of " + node.name(),
                      () -> node.values().remove(key)));
    }
    if (!draft.links.isEmpty()) {
      lines.add("links:");
      draft.links.forEach(link -> lines.add("  - " + ScenarioText.endpoints(link)));
    }
    if (!draft.control.isEmpty()) {
      addRemovable("control: " + Yaml.of(draft.control), "the controller", draft.control::clear);
    }
    if (!draft.flows.isEmpty()) {
      lines.add("traffic:");
    }
    for (Flow flow : draft.flows) {
      addRemovable(
          "  " + ScenarioText.flow(flow), "flow " + flow.name(), () -> draft.flows.remove(flow));
    }
  }

  private void addRemovable(String line, String what, Runnable removal) {
    lines.add(line);
    removalByLine.put(
        lines.size(),
        cause -> {
          removal.run();
          draft.omissions.add(what + " (" + cause + ")");
        });
  }

  private List<Problem> problems() {
    try {
      Path file = Files.createTempFile("haulbed-import", ".yaml");
      try {
        ScenarioFile.load(Files.write(file, lines)).read(List.of());
        return List.of();
      } catch (InvalidInputException e) {
        return e.problems();
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write a temporary file: " + e.getMessage(), e);
    }
  }
}
