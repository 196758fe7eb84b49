package io.haulbed.orchestrator.fidelity;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.results.CpuSample;
import io.haulbed.orchestrator.results.Fidelity;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.TimelineEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgeTest {
  private static final Gauges.Punctuality ON_TIME = new Gauges.Punctuality(1000, 0);

  @TempDir Path folder;

  private Plan plan(String flow) throws IOException {
    String yaml =
        "duration: 10s\nnodes: {a: host, b: host}\nlinks: [{endpoints: [a, b], rate: 100Mbit}]\n"
            + (flow.isEmpty() ? "" : "traffic: {f: {from: a, to: b, " + flow + "}}");
    return Planner.plan(
        ScenarioFile.load(Files.writeString(folder.resolve("a.yaml"), yaml)).read(List.of()));
  }

  /** Ten seconds in which the CPU is as given for the first three. */
  private static Observations seen(
      double busy,
      double steal,
      Map<String, Long> drops,
      Gauges.Punctuality punctuality,
      LinkSample link) {
    List<CpuSample> cpu =
        List.of(new CpuSample(0, 3000, busy, steal), new CpuSample(3000, 7000, 0.1, 0));
    Map<String, List<PathSample>> paths =
        Map.of("f", List.of(new PathSample(0, List.of("a", "b"), List.of("a--b"), true)));
    return new Observations(
        Map.of("a--b", new LinkSeries(List.of("a", "b"), List.of(link), List.of())),
        paths,
        cpu,
        List.of(),
        Map.of(),
        drops,
        100_000,
        punctuality);
  }

  private static LinkSample link(long megabits, long lost) {
    return new LinkSample(0, 10_000, megabits * 1_000_000, lost, 0);
  }

  private List<String> reasons(Observations seen, TimelineEntry... timeline) throws IOException {
    return Judge.of(plan(""), seen, Map.of(), List.of(timeline)).reasons();
  }

  @Test
  void eachSignOfAStrainedMachineGivesOneReason() throws IOException {
    Observations calm = seen(0.7, 0.01, Map.of("switch s1", 3L), ON_TIME, link(0, 0));

    assertThat(reasons(calm, new TimelineEntry(5010, "break", 5000L, Map.of()))).isEmpty();
    assertThat(reasons(calm, new TimelineEntry(5200, "break", 5000L, Map.of())))
        .containsExactly("the break planned for 5000 ms came 200 ms late");
    assertThat(reasons(seen(0.97, 0, Map.of(), ON_TIME, link(0, 0))))
        .containsExactly("the CPU was saturated for 30% of the run");
    assertThat(reasons(seen(0.2, 0.4, Map.of(), ON_TIME, link(0, 0))))
        .singleElement()
        .asString()
        .contains("hypervisor gave 12%");
    assertThat(
            reasons(seen(0.2, 0, Map.of("switch s1", 5L, "switch s2", 45L), ON_TIME, link(0, 0))))
        .singleElement()
        .asString()
        .contains("50 packets", "switch s2");
    assertThat(reasons(seen(0.2, 0, Map.of(), new Gauges.Punctuality(1000, 200), link(0, 0))))
        .singleElement()
        .asString()
        .contains("20% of delayed packets");
  }

  @ParameterizedTest
  @CsvSource({
    "'type: tcp, rate: 50Mbit', 49, 0, 51, 0, ''",
    "'type: tcp, rate: 50Mbit', 20, 0, 21, 0, no link held it back",
    "'type: tcp, rate: 50Mbit', 20, 0, 21, 9, ''",
    "'type: tcp, rate: 50Mbit', 56, 0, 58, 0, stopped late",
    "'type: tcp', 95, 0, 99, 0, ''",
    "'type: tcp', 40, 0, 42, 0, no link held it back",
    "'type: udp, rate: 8Mbit, size: 1000', 4, 10000, 4, 5000, ''",
    "'type: udp, rate: 8Mbit, size: 1000', 4, 5000, 4, 0, managed only 4 Mbit/s",
    "'type: ping, interval: 10ms', 0, 500, 0, 0, sent only 500"
  })
  void aShortfallCountsOnlyIfTheNetworkDoesNotExplainIt(
      String flow, long megabits, long sent, long linkMegabits, long lost, String complaint)
      throws IOException {
    FlowResult result =
        Json.MAPPER.convertValue(
            Map.of("for_ms", 10_000, "throughput_bps", megabits * 1_000_000, "sent", sent),
            FlowResult.class);

    Fidelity fidelity =
        Judge.of(
            plan(flow),
            seen(0.2, 0, Map.of(), ON_TIME, link(linkMegabits, lost)),
            Map.of("f", result),
            List.of());

    assertThat(fidelity.trusted()).isEqualTo(complaint.isEmpty());
    assertThat(String.join("", fidelity.reasons())).contains(complaint);
  }
}
