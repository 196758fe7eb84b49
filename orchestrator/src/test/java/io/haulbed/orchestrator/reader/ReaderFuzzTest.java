package io.haulbed.orchestrator.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** Damages the shipped scenarios and profiles, and takes them through reader and planner. */
class ReaderFuzzTest {
  /** An option has no lines, and the graph library reports none for what is wrong with a graph. */
  private static final Predicate<Problem> HAS_SOURCE =
      problem -> !problem.position().equals(Position.NONE);

  private static final String SMALL =
      """
      topology: {ring: 3}
      duration: 9s
      traffic: {a: {type: udp, from: h1, to: h2, rate: 1Mbit}, b: {type: ping, from: h1, to: h3}}
      """;
  private static final String GRAPHML =
      """
      <?xml version="1.0" encoding="utf-8"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
      <key attr.name="label" attr.type="string" for="node" id="a"/>
      <key attr.name="Latitude" attr.type="double" for="node" id="b"/>
      <key attr.name="Longitude" attr.type="double" for="node" id="c"/>
      <key attr.name="LinkSpeedRaw" attr.type="double" for="edge" id="d"/>
      <graph edgedefault="undirected">
      <node id="0"><data key="a">A</data><data key="b">40.7</data><data key="c">-74</data></node>
      <node id="1"><data key="a">B</data><data key="b">41.8</data><data key="c">-87</data></node>
      <node id="2"/>
      <edge source="0" target="1"><data key="d">1000000.0</data></edge>
      <edge source="1" target="2"/>
      </graph></graphml>
      """;
  private static final String GML =
      """
      graph [
        node [ id 0 label "A" Latitude 40.7 Longitude -74.0 ]
        node [ id 1 label "B" Latitude 41.8 Longitude -87.6 ]
        node [ id 2 ]
        edge [ source 0 target 1 LinkSpeedRaw 1000000.0 ]
        edge [ source 1 target 2 ]
      ]
      """;

  @TempDir static Path folder;
  private static List<String> shipped;

  /** With the first variant only and no claims, so that a case is quick. */
  private static List<Map<String, Object>> trees;

  @BeforeAll
  static void load() throws IOException {
    shipped = texts("topologies", ".yaml");
    trees = new ArrayList<>();
    for (String text : shipped) {
      Map<String, Object> tree = new Yaml().load(text);
      tree.keySet().removeAll(List.of("claims", "plots", "quick"));
      if (tree.get("sweep") instanceof Map<?, ?> sweep) {
        sweep.values().forEach(ReaderFuzzTest::keepFirst);
      }
      trees.add(tree);
    }
  }

  @Test
  void scenariosAsBytes() {
    fuzz("scenario bytes", 40, damage -> damage.bytes(damage.pick(shipped)));
  }

  @Test
  void scenariosAsTrees() {
    fuzz("scenario trees", 120, damage -> damage.structure(damage.pick(trees), damage.pick(trees)));
  }

  @Test
  void extremeNumbers() {
    fuzz("scenario numbers", 120, damage -> damage.number(Damage.yaml(damage.pick(trees))));
  }

  @Test
  void settings() {
    Map<String, Object> values = new LinkedHashMap<>();
    Path triangle = Scenarios.HOME.resolve("topologies/examples/triangle.yaml");
    ScenarioFile file = ScenarioFile.load(triangle);
    Damage.flatten("", new Yaml().load(file.text()), values);
    List<String> own = List.copyOf(values.keySet());
    trees.forEach(tree -> Damage.flatten("", tree, values));
    List<String> all = List.copyOf(values.keySet());
    new Fuzzer("--set", 200, HAS_SOURCE.or(problem -> problem.cause().contains("KEY=VALUE")))
        .run(
            random -> {
              Damage damage = new Damage(random);
              String key = damage.pick(random.nextBoolean() ? own : all);
              String value =
                  Damage.yaml(values.get(random.nextBoolean() ? key : damage.pick(all))).strip();
              return random.nextBoolean() ? key + "=" + value : damage.text(key + "=" + value);
            },
            text -> plan(file, List.of(Setting.parse(text))));
  }

  @Test
  void quantities() {
    List<String> keys = List.of("rate", "delay", "jitter", "loss", "queue", "mtu", "control-loss");
    List<String> units = List.of("", "Mbit", "bps", "Tbit/s", "ms", "ns", "h", "%", "KB", " p");
    fuzz(
        "quantities",
        200,
        damage -> {
          String quantity = damage.pick(Damage.NUMBERS) + damage.pick(units);
          return "%sdefaults:\n link:\n  %s: %s"
              .formatted(
                  SMALL,
                  damage.pick(keys),
                  damage.random().nextInt(4) == 0 ? damage.bytes(quantity) : quantity);
        });
  }

  @Test
  void expectations() {
    List<String> valid =
        List.of("a.loss <= 5%", "a.throughput > 0.9Mbit", "b.outage < 500ms", "b.rtt == 2 ms");
    fuzz("expectations", 200, damage -> SMALL + "expect:\n- " + damage.text(damage.pick(valid)));
  }

  @Test
  void claims() {
    List<String> valid =
        List.of(
            "a.loss[ring=3] < 2 * (a.loss[ring=4] + 1%)",
            "b.rtt[ring=3] about 8ms / 4 within 10%",
            "a.throughput[ring=4] / a.throughput[ring=3] > 0.5 and b.outage[ring=3] <= 1s");
    String donor = String.join("\n", shipped).replaceAll("(?m)^(?!.*condition:).*\n", "");
    fuzz(
        "claims",
        200,
        damage -> {
          String condition = damage.pick(valid);
          return SMALL
              + "sweep: {topology.ring: [3, 4]}\n"
              + "claims:\n- statement: s\n  condition: |-\n    "
              + (damage.random().nextBoolean()
                  ? damage.text(condition)
                  : damage.word(condition, donor));
        });
  }

  @Test
  void profiles() throws IOException {
    List<String> valid = texts("netem-profiles", ".yaml");
    fuzzFile(
        new Fuzzer("profiles", 150, ReaderFuzzTest::hasLine),
        SMALL + "defaults: {link: {profile: ./own.yaml}}",
        "own.yaml",
        damage ->
            damage.random().nextBoolean()
                ? damage.text(damage.pick(valid).replaceAll("(?m)^#.*\n", ""))
                : damage.structure(
                    new Yaml().load(damage.pick(valid)), new Yaml().load(damage.pick(valid))));
  }

  @Test
  void traces() throws IOException {
    List<String> valid = texts("netem-profiles", ".csv");
    fuzzFile(
        new Fuzzer("CSV traces", 200, ReaderFuzzTest::hasLine),
        SMALL + "defaults: {link: {profile: ./own.csv}}",
        "own.csv",
        damage -> damage.text(damage.pick(valid)));
  }

  @Test
  void graphs() {
    fuzzFile(
        new Fuzzer("graph import", 200, HAS_SOURCE),
        "topology: {import: own.graphml}",
        "own.graphml",
        damage -> damage.text(damage.pick(List.of(GRAPHML, GML))));
  }

  /** A sweep's values have their line within the source's name. */
  private static boolean hasLine(Problem problem) {
    return problem.position().toString().matches("(?s).+\\.\\w+:\\d+.*")
        || problem.cause().equals("there are too many problems to go on");
  }

  private static void fuzz(String parser, int cases, Function<Damage, String> input) {
    new Fuzzer(parser, cases, ReaderFuzzTest::hasLine)
        .run(
            random -> input.apply(new Damage(random)),
            text -> plan(ScenarioFile.load(write("lab.yaml", text)), List.of()));
  }

  private static void fuzzFile(
      Fuzzer fuzzer, String scenario, String name, Function<Damage, String> input) {
    Path file = write("lab.yaml", scenario);
    fuzzer.run(
        random -> input.apply(new Damage(random)),
        text -> {
          write(name, text);
          plan(ScenarioFile.load(file), List.of());
        });
  }

  private static void plan(ScenarioFile file, List<Setting> settings) {
    Trial first = Experiment.read(file, false, settings).variants().get(0).trial(1);
    PlanJson.of(first.plan(), first.scenario());
  }

  private static Path write(String name, String bytes) {
    return new Scenarios(folder).write(name, bytes.getBytes(ISO_8859_1));
  }

  private static void keepFirst(Object axis) {
    if (axis instanceof List<?> values) {
      values.subList(1, values.size()).clear();
    } else if (axis instanceof Map<?, ?> named) {
      named.keySet().retainAll(List.of(named.keySet().iterator().next()));
    }
  }

  private static List<String> texts(String shippedFolder, String ending) throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Scenarios.HOME.resolve(shippedFolder))) {
      for (Path file : files.filter(each -> each.toString().endsWith(ending)).sorted().toList()) {
        texts.add(Files.readString(file, ISO_8859_1));
      }
    }
    return texts;
  }
}
