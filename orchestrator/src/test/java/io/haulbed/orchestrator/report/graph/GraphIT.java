package io.haulbed.orchestrator.report.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.reader.Scenarios;
import io.haulbed.orchestrator.report.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

/** The {@code graph} command, with Graphviz as the judge of its DOT. */
class GraphIT {
  private static final String QUICKSTART = Scenarios.HOME + "/topologies/quickstart.yaml";

  @TempDir Path folder;

  @Test
  void svgGoesToStandardOutput() {
    String svg = graph("--set", "defaults.link.delay=7ms").orThrow();
    assertThat(Fixtures.elements(svg, "path")).hasSize(21);
    assertThat(Fixtures.texts(svg)).contains("s1", "h9", "100Mbit", "7ms");
  }

  @Test
  void theExtensionChoosesDot() throws Exception {
    Path file = folder.resolve("grid.dot");
    assertThat(graph("--out", file.toString()).orThrow()).isEmpty();
    assertThat(Fixtures.texts(rendered(file))).contains("s1", "h9", "100Mbit");
    assertThat(graph("--format", "dot").orThrow()).isEqualTo(Files.readString(file));
  }

  @Test
  void radioLinksAreDashedAndCarryChannelAndRate() throws Exception {
    String yaml = "{topology: {linear: 2}, defaults: {link: {channel: 11, phy-rate: 54Mbit}}}";
    Topology topology = Topology.of(PlanJson.of(new Scenarios(folder).plan(yaml)));
    String svg = Svg.of(topology);
    assertThat(Fixtures.texts(svg)).contains("11: 54Mbit", "channel 11");
    String dot = rendered(Files.writeString(folder.resolve("radio.dot"), Dot.of("a", topology)));
    assertThat(Fixtures.texts(dot)).contains("ch 11", "54Mbit");
    for (String drawing : List.of(svg, dot)) {
      assertThat(Fixtures.elements(drawing, "path").subList(0, 3))
          .filteredOn(path -> path.hasAttribute("stroke-dasharray"))
          .hasSize(1);
    }
  }

  @Test
  void anUnknownFormatAndAMissingFolderAreBadInput() {
    Path picture = folder.resolve("grid.png");
    Path nowhere = folder.resolve("nowhere/grid.svg");
    for (Path file : List.of(picture, nowhere)) {
      Output output = graph("--out", file.toString());
      assertThat(output.status()).isEqualTo(2);
      assertThat(output.stderr()).contains(file.toString());
      assertThat(file).doesNotExist();
    }
  }

  @Test
  void hostileNamesStayText() throws Exception {
    String name = Fixtures.HOSTILE + "\\N\\";
    Topology topology =
        new Topology(
            List.of(
                new Topology.Node(name, false, name, null), new Topology.Node("h", true, "", null)),
            List.of(new Topology.Link(name, 0, 1, List.of(name), null)));

    String svg = Svg.of(topology);
    assertThat(Fixtures.elements(svg, "title").stream().map(Element::getTextContent))
        .contains(name + " " + name);
    assertThat(Fixtures.elements(svg, "path").get(0).getAttribute("data-link")).isEqualTo(name);

    Path file = Files.writeString(folder.resolve("hostile.dot"), Dot.of(name, topology));
    assertThat(Fixtures.texts(rendered(file))).containsExactlyInAnyOrder(name, name, name, "h");
  }

  private static Output graph(String... options) {
    return Haulbed.installed()
        .command(
            Stream.concat(Stream.of("graph", QUICKSTART), Stream.of(options))
                .toArray(String[]::new));
  }

  /** Graphviz's DOCTYPE is cut off, because a parser would fetch it. */
  private static String rendered(Path dot) throws IOException {
    String svg =
        Output.of(new ProcessBuilder("neato", "-n", "-Tsvg", dot.toString()).start()).orThrow();
    return svg.substring(svg.indexOf("<svg"));
  }
}
