package io.haulbed.controller.mesh;

import static io.haulbed.controller.mesh.Meshes.WIRE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.haulbed.controller.mesh.Verdict.Impasse;
import io.haulbed.controller.mesh.Verdict.Move;
import java.util.List;
import org.junit.jupiter.api.Test;

class PoliciesTest {
  private static final LoadPolicy IMPROVES = new LoadPolicy(0.15, 0.03, false, 20);
  private static final LoadPolicy RELIEVES = new LoadPolicy(0.15, 0.03, true, 20);
  private static final int[] VIA_2 = {1, 2, 2};
  private static final int[] VIA_3 = {1, 3, 2};

  private final CpuPolicy cpu = new CpuPolicy(0.8, 0.1, 20);

  @Test
  void aFlowCostsItsBitsAndAFixedTimePerPacket() {
    assertThat(Airtime.WIFI.utilization(new Traffic(1.2e6, 100), 65e6))
        .isCloseTo(100 * (12_192 / 65e6 + 80e-6), within(1e-12));
  }

  @Test
  void linksInterfereOnOneChannelWithinTwoRadioHopsOfAnyChannel() {
    MeshModel model =
        new Meshes()
            .link(0, 1, 1)
            .link(1, 2, 6)
            .link(2, 3, 1)
            .link(3, 4, 1)
            .link(0, 4, WIRE)
            .search()
            .model();
    MeshLink first = model.links().get(0);

    assertThat(model.links().stream().filter(link -> model.interference().between(first, link)))
        .extracting(link -> link.origin() + ">" + link.receiver())
        .containsExactly("0>1", "1>0", "2>3");
  }

  @Test
  void aFlowLeavesAnInterfererOnlyIfAGainIsEnough() {
    PathSearch search = Meshes.banner().busy(48, 0.39).busy(11, 0.1).search();
    List<MeshFlow<String>> flows = List.of(flow("a", search, 2, VIA_2));

    Move<String> move = IMPROVES.decide(search, flows, List.of()).move().orElseThrow();
    assertThat(move.path().nodes()).containsExactly(0L, 1L, 3L, 4L);
    assertThat(move.reason())
        .isEqualTo(
            "channel 48 at {0} is 39% busy, above 15%; the new path lowers the peak to 30.1%");
    assertThat(RELIEVES.decide(search, flows, List.of()).move()).isEmpty();
    assertThat(IMPROVES.decide(search, flows, List.of(3L)).move()).isEmpty();
  }

  @Test
  void bothRulesMoveItBackOnceTheInterfererStops() {
    PathSearch search = Meshes.banner().busy(48, 0.05).busy(11, 0.19).search();

    for (LoadPolicy policy : List.of(IMPROVES, RELIEVES)) {
      assertThat(policy.decide(search, List.of(flow("a", search, 2, VIA_3)), List.of()).move())
          .hasValueSatisfying(move -> assertThat(move.path().isRelayedBy(2)).isTrue());
    }
  }

  @Test
  void theHeaviestFlowGoesFirstUnlessItGainsTooLittle() {
    assertThat(movedOfTwo(0)).isEqualTo("heavy");
    assertThat(movedOfTwo(0.1)).isEqualTo("light");
  }

  @Test
  void aHotSpotThatNoMoveChangesBlocksNoneAndHidesNoBetterPath() {
    PathSearch search =
        Meshes.banner()
            .link(1, 5, 6)
            .link(5, 4, 6)
            .link(9, 0, 36)
            .busy(36, 0.9)
            .busy(48, 0.39)
            .busy(11, 0.1)
            .search();
    MeshFlow<String> throughIt =
        new MeshFlow<>("a", search.model().path(9, 1, 1, 2, 2).orElseThrow(), traffic(2));

    Verdict<String, Radio> verdict = IMPROVES.decide(search, List.of(throughIt), List.of());

    assertThat(verdict.move().orElseThrow().path().isRelayedBy(5)).isTrue();
    assertThat(verdict.move().orElseThrow().reason()).startsWith("channel 48");
    assertThat(verdict.impasses())
        .extracting(Impasse::reason)
        .containsExactly("channel 36 at {0} is 90% busy, above 15%, but no flow is sent on it");
  }

  @Test
  void aNodeStaysHoggedUntilItIsBelowTheMargin() {
    assertThat(List.of(0.8, 0.81, 0.75, 0.71, 0.69, 0.79))
        .map(
            load -> {
              cpu.observe(3, load);
              return cpu.hogged().contains(3L);
            })
        .containsExactly(false, true, true, true, false, false);
  }

  @Test
  void theHeaviestRelayedFlowLeavesTheBusiestNodeThatItCanLeave() {
    PathSearch search = Meshes.banner().search();
    cpu.observe(3, 0.9);
    cpu.observe(1, 1);
    List<MeshFlow<String>> flows =
        List.of(
            flow("light", search, 1, VIA_3),
            flow("heavy", search, 2, VIA_3),
            flow("ending", search, 9, 1, 3));

    Verdict<String, Long> verdict = cpu.decide(search, flows);

    assertThat(verdict.impasses()).extracting(Impasse::place).containsExactly(1L);
    assertThat(verdict.move().orElseThrow().flow().key()).isEqualTo("heavy");
    assertThat(verdict.move().orElseThrow().path().nodes()).containsExactly(0L, 1L, 2L, 4L);
  }

  @Test
  void noFlowMovesFromOneHoggedRelayToAnother() {
    PathSearch search = Meshes.banner().search();
    cpu.observe(3, 1);
    cpu.observe(2, 0.85);

    assertThat(cpu.decide(search, List.of(flow("a", search, 1, VIA_3))).move()).isEmpty();
  }

  private static String movedOfTwo(double background) {
    PathSearch search = Meshes.banner().busy(48, 0.21).busy(11, background).search();
    List<MeshFlow<String>> flows =
        List.of(flow("light", search, 1, VIA_2), flow("heavy", search, 2, VIA_2));
    return IMPROVES.decide(search, flows, List.of()).move().orElseThrow().flow().key();
  }

  private static MeshFlow<String> flow(
      String name, PathSearch search, double megabits, int... ports) {
    return new MeshFlow<>(name, search.model().path(0, ports).orElseThrow(), traffic(megabits));
  }

  private static Traffic traffic(double megabits) {
    return new Traffic(megabits * 1e6, megabits * 1e6 / 12_000);
  }
}
