package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.controller.tunnels.Arc;
import io.haulbed.controller.tunnels.AreaGraph;
import io.haulbed.controller.tunnels.AreaPlanner;
import io.haulbed.controller.tunnels.Ends;
import io.haulbed.controller.tunnels.Journey;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.lab.wire.Direction;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.plan.TransportArcs;
import io.haulbed.orchestrator.reader.Scenarios;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Counts real frames on every link, and compares them with the journeys that the property tests
 * rely on.
 */
class XhaulModelIT {
  /** BFD outlasts the test, so that a link is back as soon as its carrier is. */
  private static final String RANDOM =
      """
      seed: 3
      topology: {random: {switches: 8, links: 9}}
      links: [{name: twin, endpoints: [s1, s9]}, {endpoints: [s9, s1]}, {endpoints: [h9, s9]}]
      nodes: {s9: switch, h9: host}
      control: {mode: xhaul, bfd-interval: 1s, bfd-misses: 255}
      """;

  /** Sets carriers, and sends one ping that is large enough to be told from BFD by its bytes. */
  private static final String SAMPLE =
      """
      echo "$1" | ip -n @wire -batch -
      ip -n "$2" neigh replace "$5" lladdr "$6" dev eth0
      ip -n "$4" neigh replace "$3" lladdr "$7" dev eth0
      sleep "$8"
      ip netns exec @wire cat /proc/net/dev
      ip netns exec "$2" ping -c 1 -s 1472 -W "$8" "$5" >/dev/null
      ip netns exec @wire cat /proc/net/dev
      """;

  private static final int FRAME_BYTES = 1560;
  private static final int OF_EACH_KIND = 3;

  @TempDir Path folder;

  @Test
  void realSwitchesSendPacketsWhereTheModelSays() throws IOException {
    Plan plan = new Scenarios(folder).plan(RANDOM);
    Map<PlannedLink, Arc> arcs = TransportArcs.of(plan);
    AreaGraph graph = new AreaGraph(arcs.values());
    Map<Ends, Tunnel> tunnels =
        new AreaPlanner(
                1, plan.switches().stream().map(PlannedSwitch::datapathId).toList(), List.of())
            .plan(graph);
    Map<Arc, String> devices = new HashMap<>();
    arcs.forEach(
        (link, arc) -> {
          devices.put(arc, new Direction(link, true).entry());
          devices.put(arc.reversed(), new Direction(link, false).entry());
        });
    List<Tunnel> longOnes =
        tunnels.values().stream().filter(tunnel -> tunnel.primary().size() >= 3).toList();
    Random random = new Random(9);
    Map<String, Integer> kinds = new HashMap<>();

    try (LiveLab lab = Labs.HAULBED.up(Labs.write(folder, RANDOM))) {
      Labs.feed(Labs.HAULBED.process("shell", lab.name()).start(), "stop controller\nstop agents\n")
          .orThrow();
      for (int sample = 0; sample < 500; sample++) {
        Tunnel tunnel = longOnes.get(random.nextInt(longOnes.size()));
        Ends back = new Ends(tunnel.destination(), tunnel.primary().get(0).from());
        List<Arc> broken =
            new ArrayList<>(List.of(tunnel.primary().get(random.nextInt(tunnel.primary().size()))));
        random
            .ints(sample % 3, 0, arcs.size())
            .mapToObj(List.copyOf(arcs.values())::get)
            .forEach(broken::add);
        Predicate<Arc> dead = arc -> broken.stream().anyMatch(arc::isSameLink);

        Journey request = Journey.of(graph, tunnel, dead);
        List<Arc> expected = new ArrayList<>(request.arcs());
        if (request.end() == Journey.End.DELIVERED) {
          expected.addAll(Journey.of(graph, tunnels.get(back), dead).arcs());
        }
        boolean turned =
            request.arcs().stream().anyMatch(arc -> request.arcs().contains(arc.reversed()));
        if (kinds.merge(request.end() + (turned ? " after crankback" : ""), 1, Integer::sum)
            > OF_EACH_KIND) {
          continue;
        }

        String carriers =
            devices.entrySet().stream()
                .map(
                    each ->
                        "link set dev "
                            + each.getValue()
                            + (dead.test(each.getKey()) ? " down" : " up"))
                .collect(Collectors.joining("\n"));
        PlannedHost from = host(plan, back.destination());
        PlannedHost to = host(plan, back.source());
        AtomicInteger tries = new AtomicInteger();
        await()
            .pollDelay(Duration.ZERO)
            .atMost(Duration.ofSeconds(30))
            .untilAsserted(
                () -> {
                  String counters =
                      lab.exec(
                              "controller",
                              "sh",
                              "-c",
                              SAMPLE,
                              "sample",
                              carriers,
                              from.name(),
                              from.ip(),
                              to.name(),
                              to.ip(),
                              to.mac(),
                              from.mac(),
                              Double.toString(0.05 * tries.incrementAndGet()))
                          .orThrow();
                  assertThat(crossings(counters, devices))
                      .as("%s with %s broken", tunnel.primary(), broken)
                      .containsExactlyInAnyOrderElementsOf(expected);
                });
      }
    }
    assertThat(kinds)
        .containsOnlyKeys(
            "DROPPED", "DELIVERED", "DELIVERED after crankback", "DROPPED after crankback");
  }

  private static PlannedHost host(Plan plan, long dpid) {
    return plan.hosts().stream()
        .filter(host -> host.name().equals("h" + dpid))
        .findFirst()
        .orElseThrow();
  }

  /** Each arc as often as a large frame entered it between two listings of the wire's devices. */
  private static List<Arc> crossings(String counters, Map<Arc, String> devices) {
    Map<String, Long> bytes = new HashMap<>();
    counters
        .lines()
        .map(line -> line.strip().split("[: ]+", -1))
        .filter(words -> devices.containsValue(words[0]))
        .forEach(
            words ->
                bytes.merge(words[0], Long.parseLong(words[1]), (before, after) -> after - before));
    return devices.entrySet().stream()
        .flatMap(
            each ->
                Collections.nCopies(
                    Math.round(bytes.get(each.getValue()).floatValue() / FRAME_BYTES),
                    each.getKey())
                    .stream())
        .toList();
  }
}
