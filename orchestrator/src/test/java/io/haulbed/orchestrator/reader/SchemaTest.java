package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.haulbed.orchestrator.results.Plot;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.scenario.NodeKind;
import io.haulbed.orchestrator.study.Studies;
import io.haulbed.orchestrator.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Keeps the JSON Schema, the reference pages and the shipped files in step with the reader. */
class SchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path DOCS = Scenarios.HOME.resolve("docs");
  private static final Pattern YAML_BLOCK = Pattern.compile("```yaml\\n(.*?)```", Pattern.DOTALL);

  private final JsonNode document;
  private final Schema scenarioSchema;

  SchemaTest() throws IOException {
    document = JSON.readTree(DOCS.resolve("scenario.schema.json").toFile());
    scenarioSchema = schema(document);
  }

  @ParameterizedTest
  @EnumSource
  void theSchemaAndTheReferenceHaveEveryKey(Section section) throws IOException {
    JsonNode definition = document.path("definitions").path(definitionName(section));
    String pages =
        Files.readString(DOCS.resolve("scenario.md"))
            + Files.readString(DOCS.resolve("profiles.md"))
            + Files.readString(DOCS.resolve("hybrid.md"))
            + Files.readString(DOCS.resolve("radio.md"))
            + Files.readString(DOCS.resolve("mesh-te.md"))
            + Files.readString(DOCS.resolve("sodalite.md"))
            + Files.readString(DOCS.resolve("softmow.md"))
            + Files.readString(DOCS.resolve("xhaul.md"));

    assertThat(definition.path("properties").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(section.keys());
    assertThat(definition.path("additionalProperties").asBoolean(true)).isFalse();
    assertThat(pages).contains(section.keys().stream().map(key -> "`" + key + "`").toList());
  }

  @Test
  void theSchemaHasNoMapThatTheReaderLacks() {
    assertThat(document.path("definitions").properties())
        .filteredOn(definition -> definition.getValue().has("properties"))
        .extracting(Map.Entry::getKey)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Section.values()).map(SchemaTest::definitionName).toList());
  }

  @Test
  void theSchemaHasTheReadersChoices() {
    assertThat(choices("control/properties/mode")).isEqualTo(ControlReader.modeNames());
    assertThat(choices("scenario/properties/study/properties/name"))
        .isEqualTo(Studies.ALL.stream().map(Study::name).toList());
    assertThat(choices("plot/properties/kind"))
        .isEqualTo(Stream.of(Plot.Kind.values()).map(Values::spelling).toList());
    assertThat(choices("flow/properties/type"))
        .isEqualTo(Stream.of(FlowType.values()).map(Values::spelling).toList());
    assertThat(choices("node/properties/kind"))
        .isEqualTo(Stream.of(NodeKind.values()).map(Values::spelling).toList());
    assertThat(document.at("/definitions/scenario/properties/expect/items/pattern").asText())
        .contains(
            Stream.of(Metric.values()).map(Metric::key).collect(Collectors.joining("|", "(", ")")));
  }

  @Test
  void shippedScenariosAndTheReferencesExamplesPassBoth(@TempDir Path folder) throws IOException {
    List<Path> files = new ArrayList<>(yamlFiles("topologies"));
    files.removeIf(file -> file.getParent().endsWith("netem-profiles"));
    for (String page :
        List.of(
            "scenario.md",
            "radio.md",
            "sodalite.md",
            "softmow.md",
            "xhaul.md",
            "campaigns.md",
            "claims.md",
            "studies.md")) {
      Matcher example = YAML_BLOCK.matcher(Files.readString(DOCS.resolve(page)));
      while (example.find()) {
        files.add(new Scenarios(folder).write(page + example.start() + ".yaml", example.group(1)));
      }
    }

    assertThat(files).isNotEmpty();
    for (Path file : files) {
      assertThat(scenarioSchema.validate(tree(Files.readString(file))))
          .as(file.toString())
          .isEmpty();
      assertThat(Experiment.read(ScenarioFile.load(file), false, List.of()).variants())
          .isNotEmpty();
      assertThat(Experiment.read(ScenarioFile.load(file), true, List.of()).variants()).isNotEmpty();
    }
  }

  @Test
  void shippedProfilesPassBoth(@TempDir Path folder) throws IOException {
    ObjectNode profileDocument = document.deepCopy();
    profileDocument.putArray("allOf").addObject().put("$ref", "#/definitions/profile");
    List<Path> files = yamlFiles("netem-profiles");

    assertThat(files).hasSizeGreaterThanOrEqualTo(8);
    for (Path file : files) {
      String name = file.getFileName().toString().replace(".yaml", "");
      assertThat(schema(profileDocument).validate(tree(Files.readString(file)))).as(name).isEmpty();
      assertThat(LinkSettings.read(List.of(new Setting("profile", name)), folder))
          .isNotEqualTo(LinkChange.NONE);
      assertThat(Files.readString(DOCS.resolve("profiles.md"))).contains("| `" + name + "` |");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "defaults: {link: {rate: 100}}",
        "defaults: {link: {rate: 10MB/s}}",
        "defaults: {link: {loss: 0.1}}",
        "durations: 5s",
        "events: [{at: 1s}]",
        "events: [{at: 1s, exec: h1}]",
        "links: [{endpoints: [s1]}]",
        "control: {mode: ospf3}",
        "traffic: {a: {type: tcp}}"
      })
  void bothRefuse(String mistake, @TempDir Path folder) {
    String yaml = "topology: {ring: 3}\n" + mistake;

    assertThat(scenarioSchema.validate(tree(yaml))).isNotEmpty();
    assertThat(new Scenarios(folder).problem(yaml)).startsWith("lab.yaml:2: ");
  }

  private List<String> choices(String path) {
    return document
        .at("/definitions/" + path + "/enum")
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  private static List<Path> yamlFiles(String folder) throws IOException {
    try (Stream<Path> files = Files.walk(Scenarios.HOME.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).toList();
    }
  }

  private static Schema schema(JsonNode document) {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(document);
  }

  private static JsonNode tree(String yaml) {
    return JSON.valueToTree(new Yaml().load(yaml));
  }

  private static String definitionName(Section section) {
    return Values.spelling(section).replace('_', '-');
  }
}
