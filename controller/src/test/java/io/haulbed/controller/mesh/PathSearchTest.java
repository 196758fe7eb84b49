package io.haulbed.controller.mesh;

import static io.haulbed.controller.mesh.Meshes.WIRE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PathSearchTest {
  private static final Set<Long> NONE = Set.of();

  /** Six nodes have at most 65 sequences, and the sparser ones here stay within the bound. */
  @Property(seed = "5", tries = 400)
  void givesWhatBruteForceGives(@ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int count) {
    Random random = new Random(seed);
    List<MeshLink> links = randomLinks(random, 6, 1);
    double beta = random.nextInt(5) / 4.0;
    Set<Long> targets = random.nextBoolean() ? Set.of(5L) : Set.of(4L, 5L);
    Set<Long> avoided = random.nextBoolean() ? NONE : Set.of((long) random.nextInt(6));
    List<List<MeshLink>> all = allPaths(links, List.of(), 0, targets, avoided);
    all.sort(Comparator.comparingDouble(path -> wcett(path, beta)));
    List<List<MeshLink>> expected = new ArrayList<>();
    Set<List<Long>> sequences = new HashSet<>();
    for (List<MeshLink> path : all) {
      if (expected.size() < (count + 1) / 2
          && sequences.add(path.stream().map(MeshLink::receiver).toList())) {
        expected.add(path);
      }
    }
    int diverse = expected.size();
    expected.addAll(
        all.stream().filter(path -> !expected.contains(path)).limit(count - diverse).toList());
    expected.sort(Comparator.comparingDouble(path -> wcett(path, beta)));

    List<MeshPath> found = search(links, beta).byWcett(0, targets, avoided, count);

    assertThat(found.stream().map(MeshPath::links))
        .hasSameSizeAs(expected)
        .doesNotHaveDuplicates()
        .isSubsetOf(all);
    assertThat(found.stream().map(MeshPath::nodes).distinct()).hasSizeGreaterThanOrEqualTo(diverse);
    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i).wcett(beta)).isCloseTo(wcett(expected.get(i), beta), within(1e-10));
    }
  }

  @Property(seed = "6", tries = 400)
  void withWiresTheBestPathsAreStillFoundWhateverTheOrderOfLinks(@ForAll long seed) {
    Random random = new Random(seed);
    List<MeshLink> links = randomLinks(random, 6, WIRE);
    Set<Long> target = Set.of(5L);
    Set<Long> avoided = Set.of((long) random.nextInt(9));
    List<List<MeshLink>> all = allPaths(links, List.of(), 0, target, avoided);
    PathSearch search = search(links, 0.5);
    List<MeshPath> found = search.byWcett(0, target, avoided, 8);
    Collections.shuffle(links, random);

    assertThat(search(links, 0.5).byWcett(0, target, avoided, 8)).hasToString(found.toString());
    assertThat(found.stream().map(MeshPath::links)).isSubsetOf(all);
    assertThat(found.isEmpty()).isEqualTo(all.isEmpty());
    assertThat(search.byHopCount(0, target, avoided).map(path -> path.links().size()))
        .isEqualTo(all.stream().map(List::size).min(Comparator.naturalOrder()));
    if (!all.isEmpty()) {
      double least = all.stream().mapToDouble(path -> wcett(path, 0.5)).min().orElseThrow();
      assertThat(found.get(0).wcett(0.5)).isCloseTo(least, within(1e-10));
    }
  }

  @Example
  void channelVariantsHideNoDetour() {
    Meshes mesh = new Meshes();
    for (int node = 0; node < 8; node++) {
      mesh.link(node, node + 1, 1).link(node, node + 1, 6);
    }
    mesh.link(3, 20, 1).link(20, 21, 1).link(21, 22, 1).link(22, 5, 1);

    assertThat(mesh.search().byWcett(0, Set.of(8L), NONE, 20))
        .hasSize(20)
        .anyMatch(path -> path.isRelayedBy(21));
  }

  @Example
  void aMeshedWiredCoreHidesNoGatewayInEitherDirection() {
    Meshes mesh = new Meshes().link(0, 10, 1).link(0, 1, 6).link(1, 11, 6);
    for (int a = 10; a < 18; a++) {
      for (int b = a + 1; b < 18; b++) {
        mesh.link(a, b, WIRE);
      }
    }

    assertThat(mesh.search().byWcett(0, Set.of(17L), NONE, 20).stream().map(MeshPath::nodes))
        .containsExactly(List.of(0L, 10L, 17L), List.of(0L, 1L, 11L, 17L));
    assertThat(mesh.search().byWcett(17, Set.of(0L), NONE, 20).stream().map(MeshPath::nodes))
        .containsExactly(List.of(17L, 10L, 0L), List.of(17L, 11L, 1L, 0L));
  }

  @Example
  void aChainWithTooManyVariantsToTryStillAlternatesChannels() {
    Meshes mesh = new Meshes();
    for (int node = 0; node < 101; node++) {
      mesh.link(node, node + 1, 1).link(node, node + 1, 6);
    }

    assertThat(mesh.search().byWcett(0, Set.of(101L), NONE, 20).get(0).wcett(0.5))
        .isCloseTo((101 + 51) / 2.0 * Airtime.WIFI.ett(65e6), within(1e-9));
  }

  @Example
  void hopCountTakesTheLowestPortAndWcettSpreadsOverChannels() {
    PathSearch search = Meshes.banner().search();

    assertThat(search.byHopCount(0, Set.of(4L), NONE).orElseThrow().nodes())
        .containsExactly(0L, 1L, 2L, 4L);
    assertThat(search.byWcett(0, Set.of(4L), NONE, 1).get(0).nodes())
        .containsExactly(0L, 1L, 3L, 4L);
    assertThat(search.avoidable(0, Set.of(4L), List.of(1L, 3L, 2L))).containsExactly(3L);
  }

  private static PathSearch search(List<MeshLink> links, double beta) {
    return new PathSearch(new MeshModel(links, Airtime.WIFI, 2), beta);
  }

  private static List<MeshLink> randomLinks(Random random, int nodes, int lowestChannel) {
    Meshes mesh = new Meshes();
    boolean equalRates = random.nextBoolean();
    for (int arcs = 5 + random.nextInt(30); arcs > 0; arcs--) {
      int from = random.nextInt(nodes);
      int to = (from + 1 + random.nextInt(nodes - 1)) % nodes;
      mesh.arc(
          from,
          to,
          random.nextInt(lowestChannel, 4),
          equalRates ? 65e6 : 6.5e6 * random.nextInt(1, 11));
    }
    return mesh.links();
  }

  private static List<List<MeshLink>> allPaths(
      List<MeshLink> links, List<MeshLink> start, long at, Set<Long> targets, Set<Long> avoided) {
    List<List<MeshLink>> paths = new ArrayList<>();
    if (targets.contains(at)) {
      paths.add(start);
    } else if (start.isEmpty() || !avoided.contains(at)) {
      for (MeshLink link : links) {
        if (link.origin() == at
            && !Iterables.any(start, used -> used.origin() == link.receiver())) {
          List<MeshLink> longer = new ArrayList<>(start);
          longer.add(link);
          paths.addAll(allPaths(links, longer, link.receiver(), targets, avoided));
        }
      }
    }
    return paths;
  }

  private static double wcett(List<MeshLink> path, double beta) {
    Map<Integer, Double> sums = new HashMap<>(Map.of(WIRE, 0.0));
    for (MeshLink link : path) {
      if (link.air() != null) {
        sums.merge(link.air().channel(), 12_192 / link.air().phyRate() + 80e-6, Double::sum);
      }
    }
    return (1 - beta) * sums.values().stream().mapToDouble(sum -> sum).sum()
        + beta * Collections.max(sums.values());
  }
}
