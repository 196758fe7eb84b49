package io.haulbed.orchestrator.report;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.results.CpuSample;
import io.haulbed.orchestrator.results.Fidelity;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.FlowSample;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.Machine;
import io.haulbed.orchestrator.results.PathSample;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.results.TimelineEntry;
import io.haulbed.orchestrator.results.Verdict;
import io.haulbed.orchestrator.run.Totals;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** A run on the 3x3 grid whose numbers are made up. No lab is involved. */
final class SyntheticRun {
  static final long LENGTH_MS = 30_000;
  static final long BREAK_MS = 6_000;
  static final long RESTORE_MS = 12_000;
  static final long SILENT_BREAK_MS = 15_000;
  static final long STOP_MS = 20_000;
  static final int TRACE_STEPS = 100;

  private static final long SAMPLE_MS = 500;
  private static final List<String> DIRECT = List.of("h1", "s1", "s2", "s3", "h3");
  private static final List<String> DETOUR = List.of("h1", "s1", "s4", "s5", "s2", "s3", "h3");

  private final int number;
  private final Map<String, String> params;
  private final Random random;
  private final double throughputBps;
  private final double rttMs;

  SyntheticRun(int number, Map<String, String> params) {
    this.number = number;
    this.params = params;
    this.random = new Random(new Random(number).nextLong());
    double loss = Double.parseDouble(params.get(SyntheticCampaign.LOSS).replace("%", "")) / 100;
    double delayMs = Double.parseDouble(params.get(SyntheticCampaign.DELAY).replace("ms", ""));
    double share =
        switch (params.get(SyntheticCampaign.MODE)) {
          case "sdn" -> 1 - 11 * loss * loss;
          case "ospf" -> 0.75;
          default -> Math.max(0.72, 0.96 - 11 * loss * loss);
        };
    throughputBps = noisy(50e6 * share) * (isTrusted() ? 1 : 0.75);
    rttMs = noisy(4 * delayMs + 3 / share);
  }

  boolean hasFailed() {
    return number % 97 == 0;
  }

  boolean isTrusted() {
    return number % 23 != 0 && !hasFailed();
  }

  RunResult result(String folder, int repetition) {
    Map<String, FlowResult> flows = new LinkedHashMap<>();
    flows.put("bulk", flow("tcp", Map.of("throughput_bps", Math.round(throughputBps))));
    flows.put("probe", flow("ping", Map.of("rtt_avg_ms", rttMs, "outage_ms", noisy(20 * rttMs))));
    Double outage = flows.get("probe").outageMs();
    Map<String, Figure> totals = Totals.of(List.of(), flows.values(), List.of(), Duration.ZERO);
    String doubt = hasFailed() ? "the run failed" : "the CPU was saturated for 4 s";
    return new RunResult(
        number,
        params,
        repetition,
        Long.MAX_VALUE - number,
        hasFailed() ? RunResult.Status.FAILED : RunResult.Status.OK,
        hasFailed() ? "a synthetic fault" : null,
        !hasFailed(),
        folder,
        "2000-01-01T00:00:00Z",
        new Machine("synthetic", "synthetic", 2, 1L << 32, Map.of(), null, null),
        "synthetic",
        "synthetic",
        "synthetic",
        hasFailed() ? 0 : LENGTH_MS,
        flows,
        totals,
        List.of(new Verdict("probe.outage < 60s", "outage", outage, outage != null)),
        hasFailed() ? List.of() : timeline(),
        Fidelity.of(isTrusted() ? List.of() : List.of(doubt), Map.of("cpu_busy_mean", 0.3)));
  }

  Series series(Plan plan) {
    Map<String, List<FlowSample>> flows = new LinkedHashMap<>();
    flows.put(
        "bulk", samples(at -> new FlowSample(at, SAMPLE_MS, bitsAt(at), null, null, 0L, null)));
    flows.put(
        "probe",
        samples(
            at ->
                at == BREAK_MS
                    ? new FlowSample(at, SAMPLE_MS, null, 25L, 0L, null, null)
                    : new FlowSample(at, SAMPLE_MS, null, 25L, 25L, null, noisy(rttMs))));
    Map<String, LinkSeries> links = new LinkedHashMap<>();
    for (PlannedLink link : plan.links()) {
      String a = link.a().node();
      String b = link.b().node();
      links.put(link.name(), new LinkSeries(link.endpoints(), direction(a, b), direction(b, a)));
    }
    List<PathSample> paths =
        List.of(
            path(plan, 0, DIRECT),
            path(plan, BREAK_MS + SAMPLE_MS, DETOUR),
            path(plan, RESTORE_MS, DIRECT));
    return new Series(
        flows,
        links,
        Map.of("bulk", paths, "probe", paths),
        samples(at -> new CpuSample(at, SAMPLE_MS, noisy(0.3), 0)),
        List.of(),
        Map.of());
  }

  private FlowResult flow(String type, Map<String, Number> figures) {
    Map<String, Object> keys = new HashMap<>(hasFailed() ? Map.of() : figures);
    keys.putAll(Map.of("type", type, "from", "h1", "to", "h3", "start_ms", 0, "for_ms", LENGTH_MS));
    return Json.MAPPER.convertValue(keys, FlowResult.class);
  }

  private static List<TimelineEntry> timeline() {
    List<TimelineEntry> entries = new ArrayList<>();
    entries.add(entry(BREAK_MS, "break", Map.of("names", List.of("s1--s2"), "silent", false)));
    entries.add(entry(RESTORE_MS, "restore", Map.of("names", List.of("s1--s2"))));
    entries.add(
        entry(SILENT_BREAK_MS, "break", Map.of("names", List.of("s7--s8"), "silent", true)));
    entries.add(entry(STOP_MS, "stop", Map.of("node", "s9")));
    entries.add(
        new TimelineEntry(9_100, "mode", null, Map.of("node", "s3", "mode", "distributed")));
    for (int step = 0; step < TRACE_STEPS; step++) {
      Map<String, String> set = Map.of("rate", 100 + step + "Mbit");
      entries.add(
          entry(
              21_000 + 50 * step,
              "impair",
              Map.of("names", List.of("s5--s6"), "set", set, "origin", "trace")));
    }
    entries.sort(Comparator.comparingLong(TimelineEntry::atMs));
    return entries;
  }

  private static TimelineEntry entry(long atMs, String type, Map<String, Object> details) {
    return new TimelineEntry(atMs, type, atMs, details);
  }

  private List<LinkSample> direction(String from, String to) {
    return samples(
        at -> {
          List<String> path = at > BREAK_MS && at < RESTORE_MS ? DETOUR : DIRECT;
          boolean used = path.contains(from) && path.indexOf(to) == path.indexOf(from) + 1;
          long lost = used && at == BREAK_MS && to.equals("s2") ? 40 : 0;
          return new LinkSample(at, SAMPLE_MS, used ? bitsAt(at) : random.nextInt(2000), lost, 0);
        });
  }

  private static PathSample path(Plan plan, long atMs, List<String> nodes) {
    List<String> links = new ArrayList<>();
    for (int i = 1; i < nodes.size(); i++) {
      List<String> ends = nodes.subList(i - 1, i + 1);
      plan.links().stream()
          .filter(link -> link.endpoints().containsAll(ends))
          .forEach(link -> links.add(link.name()));
    }
    return new PathSample(atMs, nodes, links, true);
  }

  private long bitsAt(long atMs) {
    return atMs == BREAK_MS ? 0 : Math.round(noisy(throughputBps));
  }

  private double noisy(double value) {
    return value * (1 + 0.05 * random.nextGaussian());
  }

  private static <T> List<T> samples(LongFunction<T> sample) {
    return LongStream.range(0, LENGTH_MS / SAMPLE_MS)
        .map(i -> i * SAMPLE_MS)
        .mapToObj(sample)
        .toList();
  }
}
