package io.haulbed.controller.mode.sdn;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.simulation.Wire;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RoutingPropertyTest {
  @Property(seed = "2", tries = 60)
  void afterAnyFaultsPacketsTakeAShortestPathAndNoOtherRuleRemains(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 7) int size) {
    Random random = new Random(seed);
    Simulation network = randomNetwork(size, random);
    assertShortestPaths(network, size);

    for (int round = 0; round < 2; round++) {
      for (int fault = 0; fault < 6; fault++) {
        network.disturb(random);
        network.host(1 + random.nextInt(size)).send(network.host(1 + random.nextInt(size)), 0);
        network.pass(random.nextInt(random.nextBoolean() ? 8 : 400));
      }
      network.pass(3500);
      assertShortestPaths(network, size);
    }

    for (Wire wire : network.wires()) {
      wire.loss = 0;
      network.setCarrier(wire, true);
    }
    network.pass(25_000);
    int needed = assertShortestPaths(network, size);
    network.pass(25_000);
    assertThat(network.ruleCount()).isEqualTo(needed);
  }

  @Property(seed = "3", tries = 60)
  void movingToShorterPathsLosesAndCopiesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 10) int size) {
    Random random = new Random(seed);
    Simulation network = new Simulation(size, seed);
    for (int dpid = 1; dpid < size; dpid++) {
      network.link(dpid, dpid + 1);
    }
    List<Wire> shortcuts = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      shortcuts.add(network.randomLink(random));
    }
    shortcuts.forEach(wire -> network.setCarrier(wire, false));
    List<Integer> sent = network.start().stream(1, size, 400, Duration.ofNanos(500_000));
    for (Wire wire : shortcuts) {
      network.pass(random.nextInt(20));
      network.setCarrier(wire, true);
    }
    network.pass(300);

    assertThat(network.host(size).received.stream().sorted().toList()).isEqualTo(sent);
    assertThat(network.hops(1, size)).isEqualTo(network.distance(1, size));
  }

  /** Returns how many rules the paths need. */
  private static int assertShortestPaths(Simulation network, int size) {
    int rules = 0;
    for (int from = 1; from <= size; from++) {
      for (int to = 1; to <= size; to++) {
        if (from != to) {
          assertThat(network.hops(from, to))
              .as("from %d to %d", from, to)
              .isEqualTo(network.distance(from, to));
          rules += network.distance(from, to) + 1;
        }
      }
    }
    return rules;
  }

  /** May have parallel links, and may be in several parts. */
  private static Simulation randomNetwork(int size, Random random) {
    Simulation network = new Simulation(size, random.nextLong());
    for (int links = size + random.nextInt(size); links > 0; links--) {
      network.randomLink(random);
    }
    return network.start();
  }
}
