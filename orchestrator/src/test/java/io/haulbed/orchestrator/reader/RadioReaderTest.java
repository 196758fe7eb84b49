package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Rate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioReaderTest {
  private static final String LINE =
      """
      nodes:
        a: {kind: switch, position: [0m, 0m], radios: [36, 48]}
        b: {kind: switch, position: [100, 0], radios: [36, 48]}
        c: {kind: switch, position: [0.3km, 0], radios: 48}
      """;

  @TempDir Path folder;

  private Scenarios scenarios() {
    return new Scenarios(folder);
  }

  private static List<String> names(Plan plan) {
    return plan.links().stream().map(PlannedLink::name).toList();
  }

  @Test
  void eachNeighbourOnEachRadioIsAPortWithItsOwnRate() {
    Plan plan = scenarios().plan(LINE);

    assertThat(names(plan)).containsExactly("a--b-ch36", "a--b-ch48", "b--c-ch48");
    assertThat(plan.links())
        .extracting(link -> link.forward().phyRate().bitsPerSecond())
        .containsExactly(81_000_000L, 81_000_000L, 13_500_000L);
    assertThat(plan.links().get(2).a()).isEqualTo(new Endpoint("b", 3));
  }

  @Test
  void aListedLinkReplacesThePairsDerivedOnesAndADerivedOneCanBeRefined() {
    Plan plan =
        scenarios()
            .plan(
                LINE
                    + "links: [{name: b--c-ch48, phy-rate: 6Mbit}, {endpoints: [a, b], channel: 48}]");

    assertThat(names(plan)).containsExactly("a--b", "b--c-ch48");
    assertThat(plan.links())
        .extracting(link -> link.reverse().phyRate().bitsPerSecond())
        .containsExactly(81_000_000L, 6_000_000L);
  }

  @Test
  void defaultsPutAGeneratedNetworkOnTheAir() {
    Plan plan = scenarios().plan("topology: {linear: 2}\ndefaults: {link: {channel: 11}}");

    assertThat(plan.links()).extracting(PlannedLink::channel).containsExactly(null, null, 11);
    assertThat(plan.links().get(2).forward().queuePackets()).isEqualTo(134);
  }

  @Test
  void aMoveChangesRatesAndMakesAndEndsLinks() {
    Plan plan =
        scenarios()
            .plan(LINE + "events: [{at: 1s, move: c, waypoints: [[-200m, 0m]], speed: 100m/s}]");

    assertThat(plan.duration()).hasSeconds(7);
    assertThat(Scenarios.link(plan, "a--c-ch48").inRange()).isFalse();
    // The range on channel 48 is 230 m.
    assertThat(plan.events())
        .filteredOn(event -> event.action() instanceof Action.Reach)
        .extracting(
            event ->
                event.at().toMillis()
                    + " "
                    + ((Action.Reach) event.action()).type()
                    + " "
                    + ((Action.Reach) event.action()).links().get(0).name())
        .containsExactly("1800 in-range a--c-ch48", "5400 out-of-range b--c-ch48");
    assertThat(plan.events())
        .anyMatch(
            event ->
                event.action() instanceof Action.Impair impair
                    && new Rate(135_000_000)
                        .equals(impair.changes().get(0).change().forward().phyRate()));
  }

  @Test
  void aMoveLeavesAloneWhatAnEventHasSet() {
    Plan plan =
        scenarios()
            .plan(
                LINE
                    + """
                    events:
                      - {at: 0s, move: c, waypoints: [[110m, 0m]], speed: 50m/s}
                      - {at: 2s, impair: [c, b], forward: {phy-rate: 6Mbit}}
                    """);

    assertThat(
            plan.events().stream()
                .filter(event -> event.at().toMillis() > 2000)
                .flatMap(
                    event ->
                        event.action() instanceof Action.Impair impair
                            ? impair.changes().stream()
                            : Stream.empty())
                .filter(each -> each.link().name().equals("b--c-ch48"))
                .map(Action.Change::change))
        .isNotEmpty()
        .allMatch(change -> change.forward().phyRate() != null)
        .allMatch(change -> change.reverse().phyRate() == null);
  }

  @Test
  void aNodeThatArrivesTooLateIsNamed() {
    String late =
        LINE
            + """
              d: {kind: switch, position: [5km, 0], radios: 48}
            events: [{at: 1s, move: d, waypoints: [[0, 0]], speed: 100m/s}]
            """;

    assertThat(scenarios().plan(late).warnings()).isEmpty();
    assertThat(scenarios().plan(late + "duration: 10s").warnings())
        .singleElement()
        .asString()
        .contains("d is out of everyone's range for the whole run of 10s");
  }

  @Test
  void twoLinksBetweenTheSameRadiosAreNamed() {
    assertThat(scenarios().plan(LINE, "links.a--b-ch48.channel=36").warnings())
        .singleElement()
        .asString()
        .contains("a--b-ch36 and a--b-ch48 join the same two radios on channel 36");
  }

  @Test
  void listedLinksLimitTheMovesToo() {
    assertThat(
            scenarios()
                .problem(
                    LINE
                        + """
                        radio: {derive-links: false}
                        links:
                          - {endpoints: [a, b], channel: 36}
                          - {endpoints: [a, b], channel: 48}
                        events:
                          - {at: 0s, move: a, waypoints: [[0, 9km]], speed: 0.01m/s}
                          - {at: 0s, move: b, waypoints: [[0, 9km]], speed: 0.01m/s}
                        """))
        .contains("too many movements");
  }

  @Test
  void aLaterCpuLoadOutlastsTheEndOfAnEarlierOne() {
    Plan plan =
        scenarios()
            .plan(
                LINE
                    + "events: [{at: 1s, cpu-load: a, for: 5s}, {at: 2s, cpu-load: a, load: 30%, for: 9s}]");

    assertThat(plan.events())
        .extracting(
            event ->
                event.at().toSeconds() + " " + ((Action.LoadCpu) event.action()).load().value())
        .containsExactly("1 1.0", "2 0.3", "11 0.0");
  }

  @Property(seed = "1", tries = 20)
  void flapsRelyOnNoLinkWhoseRadioGoesOff(@ForAll @IntRange(max = 1000) int seed)
      throws IOException {
    Path scratch = Files.createTempDirectory("flaps");
    Scenarios scenarios = new Scenarios(scratch);
    Plan plan =
        scenarios.plan(
            """
            topology: {ring: 3}
            links: [{endpoints: [s1, s2], name: air, channel: 1}]
            control: {mode: mesh-te}
            events:
              - {at: 0s, stop: agents}
              - {at: 1s, flap: {count: 1}}
              - {at: 2s, radio-off: s1}
            """,
            "seed=" + seed);
    Files.delete(scratch.resolve("lab.yaml"));
    Files.delete(scratch);

    assertThat(((Action.Break) plan.events().get(1).action()).links().get(0).channel()).isNull();
  }

  @Test
  void aStreetGridIsConnectedAndReachesItsServerThroughTwoGateways() {
    Set<List<String>> shapes = new HashSet<>();
    for (int seed = 0; seed < 60; seed++) {
      int sites = 2 + seed % 15;
      Plan plan =
          scenarios().plan("topology: {street-grid: {switches: " + sites + "}}", "seed=" + seed);

      assertThat(plan.warnings()).isEmpty();
      assertThat(plan.radios().terrain().tracks().values()).hasSize(sites).doesNotHaveDuplicates();
      assertThat(names(plan)).filteredOn(name -> name.matches("s\\d+--core")).hasSize(2);
      assertThat(plan.links())
          .filteredOn(link -> link.channel() != null)
          .allMatch(
              link ->
                  plan.radios().terrain().distance(link.a().node(), link.b().node(), Duration.ZERO)
                      < 142);
      shapes.add(names(plan));
    }
    assertThat(shapes).hasSizeGreaterThan(45);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          "  d: {kind: switch, position: [900, 0], radios: 48}" | d is out of everyone's range; the nearest node on its channels is c, 600 m away
          "  d: {kind: switch, position: [9, 0], radios: 1}" | d has radios on [1], so it has no common channel
          "  d: {kind: switch, position: [9], radios: 48}" | position: expected two coordinates
          "  d: {kind: switch, position: [9, 0], radios: [48, 48]}" | a channel is repeated
          "  d: {kind: switch, position: [9, 0], radios: 20}" | expected a Wi-Fi channel
          links: [{endpoints: [b, c], channel: 36}] | link b--c is on channel 36, but c has radios on [48]
          links: [{endpoints: [a, c], channel: 48}] | link a--c is out of range on channel 48: its ends are 300 m apart
          links: [{endpoints: [a, b], channel: 48, phy-rate: 54}] | phy-rate: '54' has no unit
          radio: {range: 100} | range: '100' has no unit
          radio: {width: 30MHz} | expected 20MHz or 40MHz
          events: [{at: 1s, radio-off: c, channel: 36}] | c has no link on channel 36
          events: [{at: 1s, radio-on: c}] | the radio of c is not off
          events: [{at: 1s, interferer-off: oven}] | no interferer named oven is on
          events: [{at: 1s, interferer-on: oven, channel: 36}] | 'interferer-on' needs 'load'
          events: [{at: 1s, move: c, waypoints: [1, 2], speed: 1m/s}] | expected a list of places
          events: [{at: 1s, move: c, waypoints: [[1, 2]], speed: 1}] | speed: '1' has no unit
          events: [{at: 1s, impair: [a, b], channel: 1, loss: 1%}] | 'channel' cannot change while a lab runs
          events: [{at: 1s, break: [a, b], load: 1%}] | 'load' goes with 'cpu-load' or 'interferer-on'
          measure: {x: {occupancy: c, channel: 36}} | c has no link on channel 36
          measure: {x: {throughput: [a, b], until: 1h}} | 'until' comes after the run's duration
          measure: {loss: {throughput: [a, b]}} | there already is a figure named 'loss'
          control: {mode: mesh-te, channel: in-band} | mode mesh-te has no in-band channel
          """)
  void aMistakeIsNamedWithItsLine(String line, String cause) {
    assertThat(scenarios().problem(LINE + line)).startsWith("lab.yaml:5: ").contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          links: [{endpoints: [a, b], phy-rate: 6Mbit}] | a and b have no common channel
          links: [{endpoints: [a, b], channel: 1}] | a and b have no common channel
          links: [{endpoints: [a, c], phy-rate: 6Mbit}] | so it needs a 'channel'
          events: [{at: 1s, move: a, waypoints: [[1, 2]], speed: 1m/s}] | a has no 'position'
          events: [{at: 1s, radio-off: c}] | c has no radio link
          """)
  void soIsOneAmongNodesWithNoPosition(String line, String cause) {
    String nodes =
        "nodes: {a: {kind: switch, radios: 1}, b: {kind: switch, radios: 6}, c: switch}\n";
    assertThat(scenarios().problem(nodes + line)).startsWith("lab.yaml:2: ").contains(cause);
  }

  @Test
  void aCableTakesNoPhyRate() {
    assertThat(
            scenarios()
                .problem("topology: {ring: 3}\nevents: [{at: 1s, impair: all, phy-rate: 6Mbit}]"))
        .isEqualTo(
            "lab.yaml:2: 'phy-rate' and 'signal' are for radio links, and s1--s2 has no channel");
  }
}
