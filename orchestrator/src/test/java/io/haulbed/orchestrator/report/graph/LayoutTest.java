package io.haulbed.orchestrator.report.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.reader.Scenarios;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  @TempDir Path folder;
  private Topology topology;
  private Layout layout;

  @ParameterizedTest
  @ValueSource(strings = {"grid: 3x4", "torus: 3x4"})
  void aGridHasRowsAndColumns(String generator) {
    lay("topology: {" + generator + "}");
    double spacing = at("s1").distanceTo(at("s2"));
    for (int i = 0; i < 12; i++) {
      int row = i / 4;
      assertThat(at("s" + (i + 1))).isEqualTo(new Point(i % 4 * spacing, row * spacing));
    }
  }

  @Test
  void aGridWithOneMoreSwitchIsStillLevel() {
    lay("{topology: {grid: 5x5}, nodes: {gw: switch}, links: [{endpoints: [gw, s3]}]}");
    for (Topology.Link link : topology.links()) {
      if (!topology.nodes().get(link.a()).host()) {
        double angle = layout.node(link.a()).minus(layout.node(link.b())).angle();
        assertThat(Math.IEEEremainder(angle, Math.PI / 2))
            .as(link.name())
            .isCloseTo(0, within(0.3));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 6, 40})
  void aRingIsACircleWithItsHostsOutside(int size) {
    lay("topology: {ring: " + size + "}");
    Point centre = new Point(0, 0);
    double radius = at("s1").distanceTo(centre);
    for (int i = 1; i <= size; i++) {
      assertThat(at("s" + i).distanceTo(centre)).isCloseTo(radius, within(1e-6));
      assertThat(at("s" + i).distanceTo(at("s" + (i % size + 1))))
          .isCloseTo(at("s1").distanceTo(at("s2")), within(1e-6));
      assertThat(at("h" + i).distanceTo(centre)).isGreaterThan(radius);
    }
  }

  @Test
  void aTreeHangsFromItsRoot() {
    lay("topology: {tree: {depth: 3, fanout: 2}}");
    assertThat(at("s2").y()).isEqualTo(at("s3").y()).isGreaterThan(at("s1").y());
    assertThat(at("s1").x()).isCloseTo((at("s2").x() + at("s3").x()) / 2, within(1e-6));
  }

  @Test
  void parallelLinksPartWhicheverWayTheyAreWritten() {
    lay(
        """
        nodes: {a: switch, b: switch}
        links: [{endpoints: [a, b]}, {endpoints: [b, a]}, {endpoints: [a, b]}]
        """);
    assertApart(IntStream.range(0, 3).mapToObj(i -> layout.link(i).at(0.5)).toList(), 15);
    assertThat(layout.link(1).from()).isEqualTo(at("b"));
  }

  @Test
  void aLinkPassesTheSwitchesThatItDoesNotJoin() {
    lay("topology: {torus: 4x4}");
    for (int i = 0; i < topology.links().size(); i++) {
      Topology.Link link = topology.links().get(i);
      for (int node = 0; node < topology.nodes().size(); node++) {
        Point other = layout.node(node);
        if (node != link.a() && node != link.b()) {
          assertThat(layout.link(i).samples()).allMatch(point -> point.distanceTo(other) > 15);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "linear: 1",
        "linear: 16",
        "tree: {depth: 4, fanout: 4}",
        "small-world: {switches: 200}",
        "random: {switches: 200, links: 260}",
        "random: {switches: 300, links: 900}"
      })
  void nodesNeverOverlapAndHostsStayBesideTheirSwitch(String generator) {
    lay("topology: {" + generator + "}");
    assertApart(allNodes(), 35);
    for (int i = 1; i <= topology.nodes().size() / 2; i++) {
      assertThat(at("h" + i).distanceTo(at("s" + i))).isLessThan(90);
    }
    assertThat(Svg.of(topology)).isEqualTo(Svg.of(topology));
  }

  @Test
  void separatePartsLoneHostsAndCrowdsFindRoom() {
    StringBuilder nodes = new StringBuilder("s1: switch, s2: switch, a: host, b: host, c: host");
    StringBuilder links = new StringBuilder("{endpoints: [a, b]}");
    for (int i = 0; i < 40; i++) {
      nodes.append(", h" + i + ": host");
      links.append(", {endpoints: [h" + i + ", s1]}");
    }
    lay("{nodes: {" + nodes + "}, links: [" + links + "]}");
    assertApart(allNodes(), 35);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void aStreetGridIsAMapWithRoomForItsCoreAndHosts(int seed) {
    lay("{seed: " + seed + ", topology: {street-grid: {switches: 14}}}");
    double scale = layout.pixelsPerMetre().orElseThrow();
    List<Topology.Node> sites =
        topology.nodes().stream().filter(node -> node.position() != null).toList();
    assertThat(sites).hasSize(14);
    for (Topology.Node site : sites) {
      Point mirrored = new Point(site.position().x(), -site.position().y());
      assertThat(at(site.name()).distanceTo(mirrored.times(scale))).isLessThan(1e-6);
    }
    assertApart(allNodes(), 35);
  }

  @Test
  void nodesAtOnePositionArePartedAndFarOnesStillFit() {
    lay(
        """
        nodes:
          a: {kind: switch, position: [0m, 0m]}
          b: {kind: switch, position: [0m, 0m]}
          c: {kind: switch, position: [1m, 0m]}
          d: {kind: switch, position: [90km, 0m]}
          lone: switch
        links: [{endpoints: [a, b]}, {endpoints: [b, c]}, {endpoints: [c, d]}]
        """);
    assertApart(allNodes(), 35);
    assertThat(Bounds.around(allNodes()).width()).isLessThan(2000);
  }

  private void lay(String yaml) {
    topology = Topology.of(PlanJson.of(new Scenarios(folder).plan(yaml)));
    layout = new Layout(topology);
  }

  private Point at(String name) {
    return layout.node(topology.nodes().stream().map(Topology.Node::name).toList().indexOf(name));
  }

  private List<Point> allNodes() {
    return IntStream.range(0, topology.nodes().size()).mapToObj(layout::node).toList();
  }

  private static void assertApart(List<Point> points, double least) {
    double closest = Double.POSITIVE_INFINITY;
    for (int a = 0; a < points.size(); a++) {
      for (int b = 0; b < a; b++) {
        closest = Math.min(closest, points.get(a).distanceTo(points.get(b)));
      }
    }
    assertThat(closest).isGreaterThan(least);
  }
}
