package io.haulbed.orchestrator.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.reader.Scenarios;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.RadioSeries;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.results.TelemetrySample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/**
 * One made-up run on a dual-radio chain of eight switches. Its flow keeps to channel 36, except for
 * one second on the last hop. Channel 36 reads the same everywhere, and 48 is jammed at s9.
 */
final class SyntheticMesh {
  private static final long SAMPLE_MS = 1000;
  private static final long DETOUR_MS = 10_000;
  private static final String SCENARIO =
      """
      duration: 30s
      topology: {linear: 1}
      nodes:
        %s
        car: {kind: switch, position: [-150m, 50m], radios: [36]}
      links: [{endpoints: [s1, s2]}]
      events: [{at: 20s, move: car, waypoints: [[500m, 50m]], speed: 100m/s}]
      """;
  private static final String TIMELINE =
      """
      [{"at_ms": 100, "type": "decision", "policy": "bootstrap", "moved": false, "from": "h1",
        "to": "h3", "protocol": "icmp", "path": ["s1", "s2"], "channels": [null],
        "old_path": [], "old_channels": [], "reason": "it is shortest"},
       {"at_ms": 2000, "type": "interferer-on", "name": "oven", "channel": 48, "load": "30%",
        "near": ["s9"]},
       {"at_ms": 5000, "type": "cpu-load", "node": "s9", "load": "90%"},
       {"at_ms": 7000, "type": "decision", "policy": "cpu", "moved": false, "reason": "no way"},
       {"at_ms": 10000, "type": "decision", "policy": "load", "moved": true, "flow": "bulk",
        "path": ["s8", "s9"], "channels": [48], "old_path": ["s8", "s9"], "old_channels": [36],
        "reason": "36 is busy"},
       {"at_ms": 13000, "type": "interferer-off", "name": "oven"},
       {"at_ms": 16000, "type": "radio-off", "node": "s3", "channels": [48]},
       {"at_ms": 18000, "type": "radio-on", "node": "s3", "channels": [36, 48]},
       {"at_ms": 20000, "type": "move", "node": "car", "speed": 100.0, "waypoints": [[500, 50]]},
       {"at_ms": 21000, "type": "impair", "origin": "move", "set": {"phy-rate": "27Mbit"},
        "names": ["s2--car-ch36", "s3--car-ch36"]},
       {"at_ms": 22000, "type": "in-range", "origin": "move", "names": ["s3--car-ch36"]},
       {"at_ms": 26000, "type": "out-of-range", "origin": "move", "names": ["s2--car-ch36"]}]
      """;

  private SyntheticMesh() {}

  static void write(Path folder) throws IOException {
    SyntheticCampaign.write(folder, 1, List.of());
    List<String> sites = new ArrayList<>();
    List<RadioSeries> radios = new ArrayList<>();
    Map<String, List<TelemetrySample>> telemetry = new LinkedHashMap<>();
    for (int i = 2; i <= 9; i++) {
      String node = "s" + i;
      sites.add(
          "%s: {kind: switch, position: [%d, 0], radios: [36, 48]}".formatted(node, 150 * (i - 2)));
      double jammed = i == 9 ? 0.3 : 0;
      radios.add(radio(node, 36, 0.2 + i / 1000.0));
      radios.add(radio(node, 48, jammed));
      List<TelemetrySample.RadioReading> readings =
          List.of(new TelemetrySample.RadioReading(48, jammed, 0.1));
      double cpu = i == 9 ? 0.9 : 0.02;
      telemetry.put(
          node, samples(at -> new TelemetrySample(at, SAMPLE_MS, cpu, cpu, readings, List.of())));
    }
    Plan plan = new Scenarios(folder).plan(SCENARIO.formatted(String.join("\n  ", sites)));
    Map<String, LinkSeries> links = new LinkedHashMap<>();
    for (PlannedLink link : plan.links()) {
      links.put(
          link.name(),
          new LinkSeries(
              link.endpoints(),
              samples(at -> new LinkSample(at, SAMPLE_MS, bitsOn(link.name(), at), 0, 0)),
              samples(at -> new LinkSample(at, SAMPLE_MS, 1000, 0, 0))));
    }
    Series series = new Series(Map.of(), links, Map.of(), List.of(), radios, telemetry);
    Files.writeString(folder.resolve("runs/0001/plan.json"), Json.compact(PlanJson.of(plan)));
    Files.writeString(folder.resolve("runs/0001/series.json"), Json.compact(series));
    var timeline = Json.MAPPER.readTree(TIMELINE);
    Fixtures.editResults(
        folder, results -> ((ObjectNode) results.at("/runs/0")).set("timeline", timeline));
  }

  private static <T> List<T> samples(LongFunction<T> sample) {
    return LongStream.iterate(0, at -> at < SyntheticRun.LENGTH_MS, at -> at + SAMPLE_MS)
        .mapToObj(sample)
        .toList();
  }

  private static long bitsOn(String link, long atMs) {
    boolean detoured = atMs >= DETOUR_MS && atMs < DETOUR_MS + 1000 && link.startsWith("s8--s9");
    return link.contains("car") || link.endsWith("ch48") != detoured ? 1000 : 2_000_000;
  }

  private static RadioSeries radio(String node, int channel, double occupancy) {
    return new RadioSeries(
        node, channel, samples(at -> new RadioSeries.Sample(at, SAMPLE_MS, occupancy, 0)));
  }
}
