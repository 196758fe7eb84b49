package io.haulbed.controller.routing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.routing.PathPolicy.Choice;
import io.haulbed.controller.simulation.FakeHost;
import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.simulation.Wire;
import io.haulbed.controller.view.Link;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MoveTest {
  private final List<Integer> sent = new ArrayList<>();
  private final List<Integer> crossedTwice = new ArrayList<>();
  private Simulation network;
  private Router router;
  private int size;

  @Property(seed = "4", tries = 40)
  void aMoveBetweenAnyTwoPathsLosesCopiesAndLoopsNothing(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 8) int switches) {
    Random random = new Random(seed);
    start(switches, seed);
    List<Integer> relays = new ArrayList<>(IntStream.range(2, size).boxed().toList());
    for (int move = 0; move < 4; move++) {
      // Turning a list round keeps most of its links, and changes their order.
      if (random.nextBoolean()) {
        Collections.rotate(relays, 1 + random.nextInt(relays.size()));
      } else {
        Collections.shuffle(relays, random);
      }
      List<Integer> nodes = new ArrayList<>(relays.subList(random.nextInt(2), relays.size()));
      nodes.add(0, 1);
      nodes.add(size);
      moveAndCheck(nodes);
    }
  }

  @Example
  void twoLinksMayChangePlaces() {
    start(6, 1);
    moveAndCheck(List.of(1, 2, 3, 4, 5, 6));
    moveAndCheck(List.of(1, 4, 5, 2, 3, 6));
  }

  @Example
  void aMoveWaitsUntilTheLastOneHasDrained() {
    start(4, 1);
    assertThat(route().move(new Choice(path(List.of(1, 2, 4))))).isTrue();
    network.pass(1000);
    assertThat(route().move(new Choice(path(List.of(1, 3, 4))))).isFalse();
    network.pass(1100);
    assertThat(route().move(new Choice(path(List.of(1, 3, 4))))).isTrue();
  }

  @Example
  void aBreakDuringASlowMoveIsRepairedAtOnce() {
    start(6, 1);
    moveAndCheck(List.of(1, 2, 3, 4, 5, 6));
    route().move(new Choice(path(List.of(1, 4, 5, 2, 3, 6))));
    network.pass(100);
    network.setCarrier(network.wire(1, 2), false);
    network.pass(50);

    assertThat(network.hops(1, 6)).isPositive();
  }

  @Example
  void aRefusedMoveLeavesTheOldPathAndNoOtherRule() {
    start(4, 1);
    network.node(3).tableFull = true;
    route().move(new Choice(path(List.of(1, 2, 3, 4))));
    network.pass(5000);

    assertThat(network.hops(1, 4)).isEqualTo(1);
    assertThat(network.ruleCount()).isEqualTo(2);
  }

  @Example
  void anIdleFlowLeavesNoRuleAndNoRoute() {
    start(3, 1);
    network.pass(50_000);
    network.hops(1, 3);
    network.pass(59_000);
    assertThat(router.routes()).hasSize(1);

    network.pass(2000);
    assertThat(router.routes()).isEmpty();
    assertThat(network.ruleCount()).isZero();
    assertThat(network.hops(1, 3)).isEqualTo(1);
  }

  /** A full mesh whose links are slower than its control channels. */
  private void start(int switches, long seed) {
    size = switches;
    Random random = new Random(seed);
    network = new Simulation(size, seed).use(this::newRouter);
    for (int a = 1; a <= size; a++) {
      for (int b = a + 1; b <= size; b++) {
        network.link(a, b);
      }
    }
    network.start().hops(1, size);
    sent.clear();
    for (Wire wire : network.wires()) {
      wire.delay = Duration.ofMillis(1 + random.nextInt(6));
      Set<Integer> seen = new HashSet<>();
      wire.tap =
          frame -> {
            Integer number = FakeHost.numberIn(frame);
            if (number != null && !seen.add(number)) {
              crossedTwice.add(number);
            }
          };
    }
    network.pass(2000);
  }

  private Router newRouter(Network view) {
    router =
        new Router(
            view,
            FlowKey.FIVE_TUPLE,
            (route, from, to, present) ->
                new Choice(present.isEmpty() ? Paths.shortest(view.topology(), from, to) : present),
            null);
    return router;
  }

  private void moveAndCheck(List<Integer> nodes) {
    int packetIns = packetIns();
    boolean[] installed = {false};
    send(50, 1);
    assertThat(route().move(new Choice(path(nodes), () -> installed[0] = true))).isTrue();
    send(50, 1);
    while (!installed[0]) {
      send(1, 4);
    }
    send(50, 1);
    send(22, 100);

    assertThat(network.host(size).received.stream().sorted().toList()).isEqualTo(sent);
    assertThat(crossedTwice).isEmpty();
    assertThat(packetIns()).isEqualTo(packetIns);
    assertThat(route().path()).isEqualTo(path(nodes));
    assertThat(network.ruleCount()).isEqualTo(nodes.size());
  }

  private void send(int packets, int gapMillis) {
    for (int i = 0; i < packets; i++) {
      network.host(1).send(network.host(size), sent.size());
      sent.add(sent.size());
      network.pass(gapMillis);
    }
  }

  private int packetIns() {
    return IntStream.rangeClosed(1, size).map(dpid -> network.node(dpid).packetIns).sum();
  }

  private Route route() {
    return Iterables.getOnlyElement(router.routes());
  }

  private List<Hop> path(List<Integer> nodes) {
    List<Link> links = new ArrayList<>();
    for (int i = 1; i < nodes.size(); i++) {
      Wire wire = network.wire(nodes.get(i - 1), nodes.get(i));
      links.add(new Link(wire.from, wire.to));
    }
    return Paths.over(links, network.host(1).port, network.host(size).port);
  }
}
