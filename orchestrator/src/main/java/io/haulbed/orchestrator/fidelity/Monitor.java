package io.haulbed.orchestrator.fidelity;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.machine.CpuTimes;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Air;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.results.CpuSample;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.RadioSeries;
import io.haulbed.orchestrator.traffic.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Samples a lab's links and the machine's load at a steady pace. */
public final class Monitor {
  /** A core or a machine counts as full from this share of its time. */
  static final double SATURATED = 0.9;

  private static final long SHORTEST_PERIOD_MS = 500;

  /**
   * Larger labs and longer runs are sampled less often, which bounds the cost and the size of the
   * series.
   */
  private static final long PERIOD_MS_PER_LINK = 12;

  private static final long MOST_SAMPLES = 1000;

  private record Reading(
      Duration at,
      CpuTimes cpu,
      List<Gauges.LinkCounters> links,
      Map<Radio, Air.Usage> radios,
      Map<String, Duration> forwarding) {}

  private final Plan plan;
  private final Gauges gauges;
  private final PathWatch paths;
  private final Map<String, Long> dropsBefore;
  private final Gauges.Punctuality punctualityBefore;
  private final Reading first;
  private final List<CpuSample> cpu = new ArrayList<>();
  private final List<List<LinkSample>> directions = new ArrayList<>();
  private final Map<Radio, List<RadioSeries.Sample>> radios = new LinkedHashMap<>();
  private final Map<String, Duration> saturatedParts = new TreeMap<>();

  /** Takes the first reading; the run's clock should start next. */
  public Monitor(Lab lab) {
    plan = lab.plan();
    gauges = lab.gauges();
    paths = new PathWatch(lab);
    dropsBefore = gauges.machineDrops();
    punctualityBefore = gauges.punctuality();
    first = read(Duration.ZERO);
    first.links().forEach(each -> directions.add(new ArrayList<>()));
  }

  /** Samples until the run ends. */
  public Observations watch(Clock clock) {
    long periodMs =
        Math.max(
            SHORTEST_PERIOD_MS,
            Math.max(
                PERIOD_MS_PER_LINK * plan.links().size(),
                plan.duration().toMillis() / MOST_SAMPLES));
    Reading last = first;
    boolean playing = true;
    // The odd start keeps readings away from the round times that events tend to have.
    for (long atMs = periodMs + 70; playing; atMs += periodMs) {
      if (atMs < last.at().toMillis() + periodMs / 2) {
        // The last reading was late, and one just after it would say nothing.
        continue;
      }
      playing = atMs + periodMs / 2 < plan.duration().toMillis();
      playing &= clock.awaitTime(playing ? Duration.ofMillis(atMs) : plan.duration());
      Reading next = read(clock.now());
      addSamples(last, next);
      paths.look(next.at());
      last = next;
    }
    return observations(last);
  }

  private Reading read(Duration at) {
    // Read first, while the time is still exact; the links' counters take a while.
    Map<Radio, Air.Usage> usage = gauges.radios();
    return new Reading(at, CpuTimes.now(), gauges.links(), usage, gauges.forwardingTime());
  }

  private void addSamples(Reading from, Reading to) {
    long atMs = from.at().toMillis();
    long forMs = Math.max(1, to.at().toMillis() - atMs);
    double ticks = Math.max(1, to.cpu().total() - from.cpu().total());
    cpu.add(
        new CpuSample(
            atMs,
            forMs,
            Math.round(1000 * (to.cpu().busy() - from.cpu().busy()) / ticks) / 1000.0,
            Math.round(1000 * (to.cpu().steal() - from.cpu().steal()) / ticks) / 1000.0));
    for (int i = 0; i < directions.size(); i++) {
      Gauges.LinkCounters before = from.links().get(i);
      Gauges.LinkCounters after = to.links().get(i);
      directions
          .get(i)
          .add(
              new LinkSample(
                  atMs,
                  forMs,
                  8000 * (after.deliveredBytes() - before.deliveredBytes()) / forMs,
                  after.lost() - before.lost(),
                  after.queueDrops() - before.queueDrops()));
    }
    to.radios()
        .forEach(
            (radio, after) -> {
              Air.Usage before = requireNonNull(from.radios().get(radio));
              radios
                  .computeIfAbsent(radio, any -> new ArrayList<>())
                  .add(
                      new RadioSeries.Sample(
                          atMs,
                          forMs,
                          share(after.busyNanos() - before.busyNanos(), forMs),
                          share(after.backlogNanos() - before.backlogNanos(), forMs)));
            });
    to.forwarding()
        .forEach(
            (part, time) -> {
              if (time.minus(from.forwarding().getOrDefault(part, time)).toMillis()
                  >= SATURATED * forMs) {
                saturatedParts.merge(part, Duration.ofMillis(forMs), Duration::plus);
              }
            });
  }

  private static double share(long nanos, long ofMs) {
    return Math.min(1, Math.round(nanos / 100.0 / ofMs) / 1e4);
  }

  private Observations observations(Reading last) {
    Set<String> hosts = plan.hosts().stream().map(PlannedHost::name).collect(Collectors.toSet());
    Map<String, LinkSeries> links = new LinkedHashMap<>();
    long hostFrames = 0;
    for (PlannedLink link : plan.links()) {
      int forward = 2 * link.index();
      links.put(
          link.name(),
          new LinkSeries(link.endpoints(), directions.get(forward), directions.get(forward + 1)));
      for (int end = 0; end < 2; end++) {
        hostFrames +=
            hosts.contains(link.endpoints().get(end))
                ? last.links().get(forward + end).entered()
                    - first.links().get(forward + end).entered()
                : 0;
      }
    }
    Map<String, Long> drops = new TreeMap<>(gauges.machineDrops());
    drops.replaceAll((place, count) -> count - dropsBefore.getOrDefault(place, 0L));
    drops.values().removeIf(count -> count <= 0);
    Gauges.Punctuality now = gauges.punctuality();
    return new Observations(
        links,
        paths.samples(),
        cpu,
        radios.entrySet().stream()
            .map(
                each ->
                    new RadioSeries(each.getKey().node(), each.getKey().channel(), each.getValue()))
            .toList(),
        saturatedParts,
        drops,
        hostFrames,
        new Gauges.Punctuality(
            now.frames() - punctualityBefore.frames(), now.late() - punctualityBefore.late()));
  }
}
