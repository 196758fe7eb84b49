package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.sodalite.Protection;
import io.haulbed.controller.mode.sodalite.TunnelRules;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.reroute.Tunnels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * Any two loop-free paths, however they cross, with the real rules and agents and no controller.
 */
class LocalReroutePropertyTest {
  private static final MacAddress TUNNEL = Tunnels.versioned(7, 1);

  private record Case(
      SimulatedBackhaul network,
      long target,
      List<Link> main,
      List<Link> backup,
      Protection protection) {
    Optional<List<Link>> journey() {
      return network.journey(1, target, TUNNEL);
    }
  }

  @Property(tries = 300, seed = "8")
  void anySingleBreakThatTheBackupAvoidsIsSurvived(@ForAll long seed) {
    Case whole = build(seed);
    assertThat(whole.journey()).contains(whole.main());
    assertThat(
            whole.protection().rules().stream()
                .collect(Collectors.groupingBy(rule -> rule.in().dpid()))
                .values())
        .allMatch(rules -> rules.size() <= 3);
    for (Link link : whole.main()) {
      if (!whole.backup().contains(link)
          && !whole.backup().contains(new Link(link.target(), link.source()))) {
        Case broken = build(seed);
        broken.network().breakCarrier(link);
        broken.network().pass(10);
        assertThat(broken.journey()).as("the first packet after the break of " + link).isPresent();
        // By now the agents have seen it come back, so the next one visits no switch twice.
        assertThat(broken.journey().orElseThrow().stream().map(hop -> hop.target().dpid()))
            .doesNotHaveDuplicates()
            .doesNotContain(1L);
      }
    }
  }

  @Property(tries = 300, seed = "9")
  void noSetOfBreaksMakesALoop(@ForAll long seed) {
    Case chosen = build(seed);
    Random random = new Random(seed);
    List<Link> used = Stream.concat(chosen.main().stream(), chosen.backup().stream()).toList();
    for (int breaks = 0; breaks < 4; breaks++) {
      chosen.network().breakSilently(used.get(random.nextInt(used.size())));
      for (int packet = 0; packet < 3; packet++) {
        // The simulation itself fails on a packet that circles for ever.
        chosen
            .journey()
            .ifPresent(crossed -> assertThat(crossed.size()).isLessThan(3 * used.size()));
      }
    }
  }

  @Test
  void theFiveRolesAndTheirRules() {
    // The main path is 1-2-3-4-5-6, and the backup leaves it from 2 to 5 through 7.
    SimulatedBackhaul network = new SimulatedBackhaul(7, 1);
    List<Link> main = path(network, 1, 2, 3, 4, 5, 6);
    List<Link> backup = new ArrayList<>(path(network, 2, 7, 5));
    backup.add(0, main.get(0));
    backup.add(main.get(4));
    assertThat(
            Protection.of(new SwitchPort(1, 1), main, backup, new SwitchPort(6, 1)).rules().stream()
                .map(
                    rule ->
                        rule.in().dpid() + " " + rule.cookie().role() + " " + rule.cookie().kind()))
        .containsExactlyInAnyOrder(
            "1 COMMON FORWARDING",
            "2 SWITCH FORWARDING",
            "2 SWITCH SWITCH",
            "3 INTERMEDIATE FORWARDING",
            "3 INTERMEDIATE REGRESS",
            "4 NEXT_TO_MERGE FORWARDING",
            "5 COMMON FORWARDING",
            "5 COMMON FORWARDING",
            "6 DESTINATION FORWARDING",
            "7 INTERMEDIATE FORWARDING");
  }

  private static List<Link> path(SimulatedBackhaul network, int... nodes) {
    return IntStream.range(1, nodes.length)
        .mapToObj(
            i -> {
              network.link(nodes[i - 1], nodes[i]);
              return network.between(nodes[i - 1], nodes[i]);
            })
        .toList();
  }

  private static Case build(long seed) {
    Random random = new Random(seed);
    int size = 3 + random.nextInt(8);
    SimulatedBackhaul network = new SimulatedBackhaul(size, seed);
    for (int node = 2; node <= size; node++) {
      network.link(node, 1 + random.nextInt(node - 1));
    }
    for (int extra = random.nextInt(2 * size); extra >= 0; extra--) {
      int from = random.nextInt(size);
      network.link(from + 1, (from + 1 + random.nextInt(size - 1)) % size + 1);
    }
    List<Link> main = walk(network, 1, size, new HashSet<>(), random).orElseThrow();
    List<Link> backup = walk(network, 1, size, new HashSet<>(), random).orElseThrow();
    Protection protection =
        Protection.of(new SwitchPort(1, 1), main, backup, new SwitchPort(size, 1));
    for (Protection.Rule rule : protection.rules()) {
      TunnelSwitch node = network.node(rule.in().dpid());
      node.carryOut(
          FACTORY
              .buildFlowAdd()
              .setInstructions(List.of(FACTORY.instructions().gotoTable(Tunnels.TABLE)))
              .build());
      node.carryOut(TunnelRules.add(SimulatedBackhaul.ip(size), TUNNEL, rule));
    }
    return new Case(network.startAgents(1000), size, main, backup, protection);
  }

  private static Optional<List<Link>> walk(
      SimulatedBackhaul network, long at, long target, Set<Long> seen, Random random) {
    if (at == target) {
      return Optional.of(List.of());
    }
    seen.add(at);
    List<Link> ways =
        new ArrayList<>(
            network.links.values().stream().filter(link -> link.source().dpid() == at).toList());
    Collections.shuffle(ways, random);
    for (Link way : ways) {
      Optional<List<Link>> rest =
          seen.contains(way.target().dpid())
              ? Optional.empty()
              : walk(network, way.target().dpid(), target, seen, random);
      if (rest.isPresent()) {
        return Optional.of(Stream.concat(Stream.of(way), rest.get().stream()).toList());
      }
    }
    return Optional.empty();
  }
}
