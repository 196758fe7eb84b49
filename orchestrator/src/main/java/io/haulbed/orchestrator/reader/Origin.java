package io.haulbed.orchestrator.reader;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.reader.source.YamlDocument;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The scenario that a lab was built from, with its overrides applied. All of it is in memory, so
 * its files may since have changed or gone.
 */
public final class Origin {
  private static final List<String> KEPT =
      List.of("name", "seed", "topology", "nodes", "defaults", "links", "radio", "control");

  private final ScenarioFile file;
  private final Value.Mapping tree;
  private final Scenario scenario;

  Origin(ScenarioFile file, Value.Mapping tree, Scenario scenario) {
    this.file = file;
    this.tree = tree;
    this.scenario = scenario;
  }

  public Scenario scenario() {
    return scenario;
  }

  /** The network and its control as a scenario that names no other file. */
  public ObjectNode network() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.put("name", scenario.name()).put("seed", scenario.seed());
    for (String key : KEPT) {
      Value value = tree.get(key);
      if (value != null && !value.isNull() && !json.has(key)) {
        json.set(key, withoutProfiles(value, key.equals("defaults") || key.equals("links")));
      }
    }
    if (json.path("topology").has("import")) {
      listNetwork(json);
    }
    if (scenario.control().controller().orElse(null)
        instanceof ControllerProgram.External external) {
      ArrayNode command = json.withObjectProperty("control").putArray("command");
      command.add("env").add("--chdir=" + scenario.folder().normalize());
      external.command().forEach(command::add);
    }
    return json;
  }

  /**
   * Checks and plans a scenario that was made from {@link #network}.
   *
   * @throws InvalidInputException with the causes alone, since nobody has seen its lines
   */
  public Plan plan(ObjectNode json) {
    try {
      return file.trial(YamlDocument.ofArgument(yaml(json), Position.NONE).root()).plan();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.problems().stream()
              .map(problem -> new Problem(Position.NONE, problem.cause()))
              .toList());
    }
  }

  /** A line for each top-level key, and below it one for each entry. */
  public static String yaml(ObjectNode json) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, JsonNode> section : json.properties()) {
      JsonNode value = section.getValue();
      text.append(section.getKey()).append(value.isEmpty() ? ": " + flow(value) + "\n" : ":\n");
      if (value.isArray()) {
        value.forEach(item -> text.append("  - ").append(flow(item)).append('\n'));
      }
      value.properties().forEach(entry -> text.append("  ").append(member(entry)).append('\n'));
    }
    return text.toString();
  }

  /** The link keys that make a change. */
  public static ObjectNode keys(LinkChange change) {
    if (change.forward().equals(change.reverse())) {
      return Json.MAPPER.valueToTree(Quantities.describe(change.forward()));
    }
    Map<String, Object> both = new TreeMap<>();
    both.put("forward", Quantities.describe(change.forward()));
    both.put("reverse", Quantities.describe(change.reverse()));
    both.values().remove(Map.of());
    return Json.MAPPER.valueToTree(both);
  }

  /** Reads a time as a scenario spells it. */
  public static Duration time(String text) {
    return Units.time(new Value.Scalar(text, true, Position.NONE), Duration.ZERO, Limits.RUN_TIME);
  }

  private static String flow(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(Origin::flow).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value.isObject()) {
      return value.propertyStream().map(Origin::member).collect(Collectors.joining(", ", "{", "}"));
    }
    return value.isTextual() ? scalar(value.asText()) : value.toString();
  }

  private static String member(Map.Entry<String, JsonNode> entry) {
    return scalar(entry.getKey()) + ": " + flow(entry.getValue());
  }

  /** JSON's quoted text is also YAML's. */
  private static String scalar(String text) {
    return text.matches("-?\\w[\\w.%/-]*") && !text.equals("null")
        ? text
        : TextNode.valueOf(text).toString();
  }

  private JsonNode withoutProfiles(Value value, boolean ofLinks) {
    if (value instanceof Value.Scalar scalar) {
      return scalar.isNull() ? NullNode.getInstance() : TextNode.valueOf(scalar.text());
    }
    if (value instanceof Value.Sequence list) {
      return Json.MAPPER
          .createArrayNode()
          .addAll(list.items().stream().map(item -> withoutProfiles(item, ofLinks)).toList());
    }
    Value.Mapping map = (Value.Mapping) value;
    ObjectNode json = Json.MAPPER.createObjectNode();
    map.members().forEach((key, member) -> json.set(key, withoutProfiles(member.value(), ofLinks)));
    if (ofLinks && json.has("profile")) {
      json.retain("name", "endpoints", "channel").setAll(keys(file.behaviour(map).start()));
    }
    return json;
  }

  /** Puts an imported graph's nodes and links in its place. */
  private void listNetwork(ObjectNode json) {
    JsonNode refined = json.path("nodes");
    JsonNode control = json.path("control");
    json.remove(List.of("topology", "defaults", "nodes", "links", "control"));
    ObjectNode nodes = json.putObject("nodes");
    for (Node node : scenario.nodes()) {
      ObjectNode entry = nodes.putObject(node.name());
      entry.put("kind", node instanceof Node.Host ? "host" : "switch");
      if (refined.path(node.name()) instanceof ObjectNode keys) {
        entry.setAll(keys);
      }
    }
    ArrayNode links = json.putArray("links");
    for (Link link : scenario.links()) {
      ObjectNode entry = links.addObject().put("name", link.name());
      entry.putArray("endpoints").add(link.a()).add(link.b());
      Optional.ofNullable(link.behaviour().channel()).ifPresent(each -> entry.put("channel", each));
      entry.setAll(keys(link.behaviour().start()));
    }
    if (!control.isMissingNode()) {
      json.set("control", control);
    }
  }
}
