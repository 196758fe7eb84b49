package io.haulbed.controller.allocation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.haulbed.controller.mesh.Airtime;
import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.mesh.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AllocatorTest {
  private static final Traffic FLOW = new Traffic(3e6, 250);

  private final List<MeshLink> links = new ArrayList<>();

  @Test
  void aFlowLoadsEveryRadioWithinOneHopOnItsChannel() {
    link(1, 2, 36, 0.1).link(2, 3, 36, 0.1).link(3, 4, 36, 0.1);
    PathSearch search = search();
    // 250 frames of 12,192 bits at 65 Mbit/s, and 80 microseconds each; node 2 hears three senders.
    double perHop = 250 * (12_192 / 65e6 + 80e-6);
    assertThat(
            new Utilization(search.model())
                .peakWith(search.byHopCount(1, Set.of(4L), Set.of()).orElseThrow(), FLOW))
        .isCloseTo(0.1 + 3 * perHop, within(1e-9));
  }

  @Test
  void theSequentialPolicyTakesTheEmptierWayAndABaselineDoesNot() {
    link(1, 4, 36, 0.5).link(1, 2, 48, 0).link(2, 4, 11, 0);
    assertThat(allocate(Policy.Rule.SEQUENTIAL, 0).main().nodes()).containsExactly(1L, 2L, 4L);
    assertThat(allocate(Policy.Rule.SEQUENTIAL, 0).backup().nodes()).containsExactly(1L, 4L);
    for (Policy.Rule baseline : List.of(Policy.Rule.WCETT, Policy.Rule.SHORTEST)) {
      assertThat(allocate(baseline, 0).main().nodes()).containsExactly(1L, 4L);
      assertThat(allocate(baseline, 0).backup()).isNull();
    }
  }

  @Test
  void aHotSpotElsewhereTiesAllPathsAndTheShorterWins() {
    link(1, 2, 48, 0).link(2, 4, 11, 0).link(1, 4, 36, 0.3).link(8, 9, 1, 0.9);
    assertThat(allocate(Policy.Rule.SEQUENTIAL, 0).main().nodes()).containsExactly(1L, 4L);
  }

  @Test
  void butItDoesNotBlockAReallocation() {
    link(1, 2, 48, 0).link(2, 4, 11, 0).link(1, 4, 36, 0.62).link(8, 9, 1, 0.9);
    PathSearch search = search();
    Utilization rest =
        new Utilization(search.model())
            .without(search.byHopCount(1, Set.of(4L), Set.of()).orElseThrow(), FLOW, 0.6);
    MeshPath moved =
        new Allocator(new Policy(Policy.Rule.SEQUENTIAL, 20, 0, 0.5), search)
            .allocate(1, 4, FLOW, rest)
            .orElseThrow()
            .main();
    assertThat(moved.nodes()).containsExactly(1L, 2L, 4L);
    assertThat(rest.peakWith(moved, FLOW)).isLessThan(0.6);
  }

  @Test
  void aParallelWireIsABackup() {
    link(1, 4, 0, 0).link(1, 4, 0, 0);
    PathPair paths = allocate(Policy.Rule.SEQUENTIAL, 0);
    assertThat(paths.backup().links()).hasSize(1).isNotEqualTo(paths.main().links());
  }

  @Test
  void reliabilityCountsTheRadiosAtBothEnds() {
    link(1, 2, 36, 0).link(2, 4, 48, 0).link(1, 3, 36, 0).link(3, 4, 11, 0);
    // Only the first radio of four is on both paths.
    assertThat(allocate(Policy.Rule.SEQUENTIAL, 0).reliability()).hasValue(0.75);
  }

  @Property(tries = 100, seed = "4")
  void bothPoliciesFindWhatTryingEveryPairOfPathsFinds(@ForAll long seed) {
    Random random = new Random(seed);
    links.clear();
    link(1, 2, 36, 0).link(2, 4, 48, 0);
    for (int i = 0; i < 6; i++) {
      int from = random.nextInt(5);
      link(
          from + 1,
          (from + 1 + random.nextInt(4)) % 5 + 1,
          List.of(0, 36, 48).get(random.nextInt(3)),
          random.nextDouble() / 2);
    }
    double gamma = random.nextDouble();
    MeshModel model = search().model();
    Utilization state = new Utilization(model);
    List<List<MeshLink>> all = new ArrayList<>();
    extend(List.of(), all);
    ToDoubleFunction<List<MeshLink>> peak =
        path ->
            state.peakWith(
                model.path(1, path.stream().mapToInt(MeshLink::port).toArray()).orElseThrow(),
                FLOW);
    ToDoubleFunction<List<MeshLink>> leastLike =
        main ->
            all.stream()
                .filter(other -> !other.equals(main))
                .mapToDouble(other -> similarity(main, other))
                .min()
                .orElse(1);

    PathPair sequential = allocate(Policy.Rule.SEQUENTIAL, gamma);
    assertThat(peak.applyAsDouble(sequential.main().links()))
        .isCloseTo(all.stream().mapToDouble(peak).min().orElseThrow(), within(1e-8));
    assertThat(similarity(sequential))
        .isCloseTo(leastLike.applyAsDouble(sequential.main().links()), within(1e-8));
    PathPair joint = allocate(Policy.Rule.JOINT, gamma);
    assertThat(gamma * peak.applyAsDouble(joint.main().links()) + (1 - gamma) * similarity(joint))
        .isCloseTo(
            all.stream()
                .mapToDouble(
                    main ->
                        gamma * peak.applyAsDouble(main)
                            + (1 - gamma) * leastLike.applyAsDouble(main))
                .min()
                .orElseThrow(),
            within(1e-8));
  }

  private void extend(List<MeshLink> path, List<List<MeshLink>> all) {
    long at = path.isEmpty() ? 1 : path.get(path.size() - 1).receiver();
    if (at == 4) {
      all.add(path);
      return;
    }
    links.stream()
        .filter(
            link ->
                link.origin() == at
                    && path.stream().noneMatch(earlier -> earlier.origin() == link.receiver()))
        .forEach(link -> extend(Stream.concat(path.stream(), Stream.of(link)).toList(), all));
  }

  private static double similarity(PathPair paths) {
    return paths.backup() == null ? 1 : similarity(paths.main().links(), paths.backup().links());
  }

  private static double similarity(List<MeshLink> main, List<MeshLink> other) {
    Function<MeshLink, String> sender =
        link ->
            link.origin()
                + (link.air() == null
                    ? " port " + link.port()
                    : " channel " + link.air().channel());
    long interfaces =
        main.stream().map(sender).filter(other.stream().map(sender).toList()::contains).count();
    long nodes =
        main.stream()
            .map(MeshLink::origin)
            .filter(other.stream().map(MeshLink::origin).toList()::contains)
            .count();
    return (0.3 * interfaces + 0.7 * nodes) / main.size();
  }

  /** Channel 0 is a wire. */
  private AllocatorTest link(long a, long b, int channel, double busy) {
    MeshLink.Air air = channel == 0 ? null : new MeshLink.Air(channel, 65e6, busy);
    links.add(new MeshLink(a, links.size(), b, air));
    links.add(new MeshLink(b, links.size(), a, air));
    return this;
  }

  private PathSearch search() {
    return new PathSearch(new MeshModel(links, Airtime.WIFI, 1, MeshModel.Wires.EVERY_WAY), 0.5);
  }

  private PathPair allocate(Policy.Rule rule, double gamma) {
    PathSearch search = search();
    return new Allocator(new Policy(rule, 1000, gamma, 0.3), search)
        .allocate(1, 4, FLOW, new Utilization(search.model()))
        .orElseThrow();
  }
}
