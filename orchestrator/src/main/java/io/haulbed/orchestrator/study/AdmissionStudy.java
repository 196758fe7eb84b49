package io.haulbed.orchestrator.study;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.allocation.Allocator;
import io.haulbed.controller.allocation.PathPair;
import io.haulbed.controller.allocation.Policy;
import io.haulbed.controller.allocation.Utilization;
import io.haulbed.controller.mesh.Airtime;
import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.mesh.Traffic;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.MobileCore;
import io.haulbed.orchestrator.scenario.RandomStreams;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How many random flows a backhaul admits under a policy, and how well it backs them up (SODALITE,
 * VI-A).
 */
final class AdmissionStudy implements Study {
  private static final Output ADMITTED = new Output("admitted", Figure.Unit.COUNT, Better.HIGHER);
  private static final Output RELIABILITY =
      new Output("reliability", Figure.Unit.RATIO, Better.HIGHER);

  private static final int MTU_BITS = 1500 * 8;
  private static final int MOST_FLOWS = 1_000_000;

  private record Settings(
      Policy policy, Airtime airtime, double beta, double threshold, Rate least, Rate most) {}

  @Override
  public String name() {
    return "admission";
  }

  @Override
  public List<Output> outputs() {
    return List.of(ADMITTED, RELIABILITY);
  }

  @Override
  public Function<Plan, Map<Output, Double>> configure(StudySettings keys) {
    Settings settings =
        new Settings(
            new Policy(
                keys.choice("policy", Policy.Rule.SEQUENTIAL),
                keys.integer("paths", 1, 1000, 20),
                keys.number("gamma", 0, 1, 0.8),
                keys.number("lambda", 0, 1, 0.5)),
            new Airtime(
                keys.number("header-bits", 0, 100_000, Airtime.WIFI.headerBits()),
                keys.time(
                            "access-time",
                            Duration.ofNanos(Math.round(Airtime.WIFI.accessSeconds() * 1e9)))
                        .toNanos()
                    / 1e9),
            keys.number("wcett-beta", 0, 1, 0.5),
            keys.ratio("load-threshold", new Ratio(0.9)).value(),
            keys.rate("least-rate", new Rate(1_000_000)),
            keys.rate("most-rate", new Rate(5_000_000)));
    keys.require(settings.least().bitsPerSecond() > 0, "least-rate", "must be above 0");
    keys.require(
        settings.most().bitsPerSecond() >= settings.least().bitsPerSecond(),
        "most-rate",
        "(5Mbit unless given) cannot be below 'least-rate' (1Mbit unless given)");
    return plan -> admit(plan, settings);
  }

  private static Map<Output, Double> admit(Plan plan, Settings settings) {
    Map<String, Long> dpids =
        plan.switches().stream()
            .collect(Collectors.toMap(PlannedSwitch::name, PlannedSwitch::datapathId));
    PathSearch search =
        new PathSearch(
            new MeshModel(links(plan, dpids), settings.airtime(), plan.radios().interferenceHops()),
            settings.beta());
    Map<String, Long> switchOfHost = new LinkedHashMap<>();
    plan.hosts()
        .forEach(
            host ->
                plan.links().stream()
                    .filter(link -> link.endpoints().contains(host.name()))
                    .flatMap(link -> link.endpoints().stream())
                    .filter(dpids::containsKey)
                    .forEach(
                        node -> switchOfHost.put(host.name(), requireNonNull(dpids.get(node)))));
    if (switchOfHost.isEmpty()) {
      return Map.of();
    }
    long core = requireNonNull(switchOfHost.get(MobileCore.defaultCore(switchOfHost.keySet())));
    // A gateway's own flows take no airtime, so any number of them would be admitted.
    List<Long> cells =
        switchOfHost.values().stream()
            .filter(
                cell ->
                    search.byWcett(cell, Set.of(core), Set.of(), 1).stream()
                        .flatMap(path -> path.links().stream())
                        .anyMatch(link -> link.air() != null))
            .toList();
    return cells.isEmpty()
        ? Map.of()
        : fill(search, core, cells, settings, RandomStreams.of(plan.seed(), "admitted flows"));
  }

  /** Every policy meets the same flows in the same order. */
  private static Map<Output, Double> fill(
      PathSearch search, long core, List<Long> cells, Settings settings, Random random) {
    Allocator allocator = new Allocator(settings.policy(), search);
    Utilization state = new Utilization(search.model());
    DoubleSummaryStatistics reliability = new DoubleSummaryStatistics();
    for (int admitted = 0; admitted < MOST_FLOWS; admitted++) {
      long cell = cells.get(random.nextInt(cells.size()));
      boolean uplink = random.nextBoolean();
      double rate =
          settings.least().bitsPerSecond()
              + random.nextDouble()
                  * (double) (settings.most().bitsPerSecond() - settings.least().bitsPerSecond());
      Traffic traffic = new Traffic(rate, rate / MTU_BITS);
      PathPair paths =
          allocator
              .allocate(uplink ? cell : core, uplink ? core : cell, traffic, state)
              .orElseThrow();
      state.add(paths.main(), traffic);
      if (state.peak() > settings.threshold()) {
        return Map.of(
            ADMITTED,
            (double) admitted,
            RELIABILITY,
            reliability.getCount() == 0 ? Double.NaN : reliability.getAverage());
      }
      if (!settings.policy().isBaseline()) {
        reliability.accept(paths.reliability().orElse(0));
      }
    }
    return Map.of();
  }

  private static List<MeshLink> links(Plan plan, Map<String, Long> dpids) {
    List<MeshLink> links = new ArrayList<>();
    for (PlannedLink link : plan.links()) {
      Long a = dpids.get(link.a().node());
      Long b = dpids.get(link.b().node());
      if (a != null && b != null && link.inRange()) {
        links.add(new MeshLink(a, link.a().port(), b, air(link.channel(), link.forward())));
        links.add(new MeshLink(b, link.b().port(), a, air(link.channel(), link.reverse())));
      }
    }
    return links;
  }

  private static MeshLink.@Nullable Air air(@Nullable Integer channel, Impairment values) {
    return channel == null
        ? null
        : new MeshLink.Air(channel, (double) values.phyRate().bitsPerSecond(), 0);
  }
}
