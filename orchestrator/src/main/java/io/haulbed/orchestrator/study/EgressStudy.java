package io.haulbed.orchestrator.study;

import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Prefix;
import io.haulbed.controller.wan.Routing;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.Quantiles;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.RandomStreams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** SoftMoW's figures 8 and 9: the root's paths to the Internet, by the number of egress points. */
final class EgressStudy implements Study {
  private static final Output HOPS = new Output("end-to-end-hops", Figure.Unit.COUNT, Better.LOWER);
  private static final Output INTERNAL =
      new Output("internal-hops", Figure.Unit.COUNT, Better.LOWER);
  private static final Output RTT =
      new Output("round-trip", Figure.Unit.MILLISECONDS, Better.LOWER);
  private static final List<Integer> PERCENTILES = List.of(25, 50, 75, 85, 95);
  private static final int MOST_POINTS = 64;

  private record Row(String egress, String destination, Cost beyond, StudySettings.Row source) {}

  @Override
  public String name() {
    return "egress";
  }

  @Override
  public List<Output> outputs() {
    return Stream.concat(
            Stream.of(HOPS, INTERNAL, RTT),
            Stream.of(HOPS, RTT)
                .flatMap(mean -> PERCENTILES.stream().map(share -> percentile(mean, share))))
        .toList();
  }

  @Override
  public Function<Plan, Map<Output, Double>> configure(StudySettings settings) {
    int points = settings.integer("points", 1, MOST_POINTS, 8);
    int destinations = settings.integer("destinations", 1, 100_000, 11_590);
    int snapshots = settings.integer("snapshots", 1, 20, 3);
    List<Row> rows =
        settings.table(
            "routes", List.of("egress", "prefix", "hops", "latency_ms"), EgressStudy::row);
    List<String> listed = rows.stream().map(Row::egress).distinct().toList();
    settings.require(
        rows.isEmpty() || points <= listed.size(),
        "points",
        "(8 unless given) is more than the " + listed.size() + " egress points of the routes");
    settings.requireOfPlan(
        plan -> plan.control().wan().isPresent(),
        "name",
        "is egress, which needs control.mode: softmow for its regions");
    settings.requireOfPlan(
        plan -> plan.switches().size() >= points,
        "points",
        "(8 unless given) is more than there are switches");
    settings.check(
        plan -> {
          Set<String> switches =
              plan.switches().stream().map(PlannedSwitch::name).collect(Collectors.toSet());
          rows.stream()
              .filter(row -> !switches.contains(row.egress()))
              .findFirst()
              .ifPresent(
                  row -> {
                    throw row.source()
                        .invalid("egress: there is no switch named " + Problem.quote(row.egress()));
                  });
        });
    return plan -> {
      RootView view = new RootView(plan);
      return measure(
          plan,
          view,
          rows.isEmpty()
              ? synthetic(plan, view, points, destinations, snapshots)
              : given(view, rows, listed.subList(0, points)));
    };
  }

  private static Row row(StudySettings.Row row) {
    if (Prefix.parse(row.cell("prefix")).isEmpty()) {
      throw row.invalid(
          "prefix: expected one such as 203.0.113.0/24, not " + Problem.quote(row.cell("prefix")));
    }
    return new Row(
        row.cell("egress"),
        row.cell("prefix") + " " + row.cell("snapshot"),
        new Cost(
            (int) row.number("hops", 255, true),
            Math.round(1000 * row.number("latency_ms", 10_000, false)),
            Cost.UNLIMITED),
        row);
  }

  private static List<List<Routing.Outlet>> given(
      RootView view, List<Row> rows, List<String> points) {
    Map<String, List<Routing.Outlet>> destinations = new LinkedHashMap<>();
    for (Row row : rows) {
      List<Routing.Outlet> outlets =
          destinations.computeIfAbsent(row.destination(), any -> new ArrayList<>());
      if (points.contains(row.egress())) {
        outlets.add(new Routing.Outlet(view.egressPort(row.egress()), row.beyond()));
      }
    }
    return List.copyOf(destinations.values());
  }

  /**
   * A destination lies some way beyond a random place in the country. The Internet gets to that
   * place as fast as the WAN would, in half the hops, and each route has a detour of its own.
   */
  private static List<List<Routing.Outlet>> synthetic(
      Plan plan, RootView view, int points, int destinations, int snapshots) {
    Random random = RandomStreams.of(plan.seed(), "destinations");
    List<String> egress = view.placeEgress(points);
    List<Random> detours =
        IntStream.range(0, points)
            .mapToObj(i -> RandomStreams.of(plan.seed(), "routes of egress " + i))
            .toList();
    List<List<Routing.Outlet>> all = new ArrayList<>();
    for (int i = 0; i < destinations; i++) {
      String place = view.anySwitch(random);
      Cost last = new Cost(6 + random.nextInt(7), exponential(random, 15_000), Cost.UNLIMITED);
      for (int snapshot = 0; snapshot < snapshots; snapshot++) {
        List<Routing.Outlet> outlets = new ArrayList<>();
        for (int point = 0; point < points; point++) {
          Random detour = detours.get(point);
          Cost across = view.distance(egress.get(point), place);
          outlets.add(
              new Routing.Outlet(
                  view.egressPort(egress.get(point)),
                  last.plus(
                      new Cost(
                          (across.hops() + 1) / 2 + detour.nextInt(4),
                          across.micros() + exponential(detour, 5_000),
                          Cost.UNLIMITED))));
        }
        all.add(outlets);
      }
    }
    return all;
  }

  /** Each destination is reached from one random switch's base stations. */
  private static Map<Output, Double> measure(
      Plan plan, RootView view, List<List<Routing.Outlet>> destinations) {
    Random random = RandomStreams.of(plan.seed(), "sources");
    List<Routing.Itinerary> routes = new ArrayList<>();
    for (List<Routing.Outlet> outlets : destinations) {
      view.route(view.anySwitch(random), outlets).ifPresent(routes::add);
    }
    Map<Output, Double> figures = new HashMap<>();
    if (!routes.isEmpty()) {
      figures.put(
          INTERNAL,
          routes.stream()
              .mapToInt(route -> route.legs().get(0).cost().hops())
              .average()
              .orElseThrow());
      summarize(HOPS, routes.stream().mapToDouble(route -> route.cost().hops()).toArray(), figures);
      summarize(
          RTT,
          routes.stream().mapToDouble(route -> route.cost().micros() / 500.0).toArray(),
          figures);
    }
    return figures;
  }

  private static void summarize(Output mean, double[] values, Map<Output, Double> figures) {
    figures.put(mean, Arrays.stream(values).average().orElseThrow());
    PERCENTILES.forEach(
        share -> figures.put(percentile(mean, share), Quantiles.of(values, share / 100.0)));
  }

  private static Output percentile(Output mean, int share) {
    return new Output(mean.name() + "-p" + share, mean.unit(), mean.better());
  }

  private static long exponential(Random random, double mean) {
    return Math.round(-mean * Math.log(1 - random.nextDouble()));
  }
}
