package io.haulbed.orchestrator.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirTest {
  private static final long SECOND = 1_000_000_000;
  private static final int FULL = 1514;
  private static final long FAST = 65_000_000;
  private static final double ALONE = 1e9 / 373_500;

  /** Each frame is the number of its link. */
  private static final class Mesh {
    final List<RadioQueue<Integer>> links = new ArrayList<>();
    final List<Integer> arrived = new ArrayList<>();
    final List<Long> times = new ArrayList<>();
    final Air<Integer> air;

    Mesh(int hops) {
      air =
          new Air<>(
              hops,
              0,
              (link, at) -> {
                arrived.add(link);
                times.add(at);
              });
    }

    int link(String from, String to, int channel, long rate) {
      RadioQueue<Integer> link = air.addLink(from, to, channel);
      link.set(rate, 20_000);
      air.setInReach(List.of(link), true);
      links.add(link);
      return links.size() - 1;
    }

    /** Links 0, 1, ... lead from each node to the next. */
    static Mesh chain(int length, int hops) {
      Mesh mesh = new Mesh(hops);
      IntStream.range(0, length).forEach(i -> mesh.link("n" + i, "n" + (i + 1), 36, FAST));
      return mesh;
    }

    /** The frames that each of the links delivers in one second of saturation. */
    List<Double> saturate(int... busy) {
      for (int frame = 0; frame < 4000; frame++) {
        for (int link : busy) {
          air.offer(links.get(link), link, FULL, 0);
        }
      }
      air.advance(SECOND);
      return IntStream.of(busy)
          .mapToObj(link -> (double) Collections.frequency(arrived, link))
          .toList();
    }

    double occupancy(String node, int channel) {
      return air.usage(new Radio(node, channel), SECOND).busyNanos() / 1e9;
    }
  }

  @Test
  void theFramesOfALinkThatHasGoneTakeNoAirtime() {
    Mesh mesh = Mesh.chain(3, 2);
    for (int frame = 0; frame < 1000; frame++) {
      mesh.air.offer(mesh.links.get(0), 0, FULL, 0);
      mesh.air.offer(mesh.links.get(1), 1, FULL, 0);
    }
    // One is sending, and the other waits for it.
    mesh.air.flush(mesh.links.get(0), 0);
    mesh.air.flush(mesh.links.get(1), 0);

    assertShares(mesh.saturate(2), 1);
    assertThat(Collections.frequency(mesh.arrived, 1)).isEqualTo(1000);
    assertThat(mesh.air.usage(new Radio("n1", 36), SECOND).backlogNanos()).isZero();
  }

  private static void assertShares(List<Double> frames, double... shares) {
    for (int i = 0; i < shares.length; i++) {
      assertThat(frames.get(i) / ALONE).as("link " + i).isCloseTo(shares[i], within(0.002));
    }
  }

  @Test
  void anIdleNeighbourTakesNothing() {
    assertShares(Mesh.chain(2, 2).saturate(0), 1);
  }

  @Test
  void twoSaturatedLinksGetHalfEach() {
    assertShares(Mesh.chain(2, 2).saturate(0, 1), 0.5, 0.5);
  }

  @Test
  void anotherChannelIsUnaffected() {
    Mesh mesh = Mesh.chain(2, 2);
    assertShares(mesh.saturate(0, 1, mesh.link("n0", "n1", 48, FAST)), 0.5, 0.5, 1);
  }

  @Test
  void aSlowLinkDragsAFastOneDownToItsOwnPace() {
    Mesh mesh = Mesh.chain(1, 2);
    double share = 373.5 / (373.5 + 2097.5);
    assertShares(mesh.saturate(0, mesh.link("n1", "n2", 36, 6_500_000)), share, share);
  }

  @ParameterizedTest
  @CsvSource({"1, 2, 1", "2, 2, 0.5", "2, 3, 1", "3, 3, 0.5"})
  void sendersContendOnlyWithinTheRange(int range, int hopsApart, double share) {
    assertShares(Mesh.chain(5, range).saturate(0, hopsApart), share, share);
  }

  @Test
  void aRadioReceivesOneFrameAtATimeFromSendersThatDoNotHearEachOther() {
    Mesh mesh = Mesh.chain(1, 1);
    assertShares(mesh.saturate(0, mesh.link("n2", "n1", 36, FAST)), 0.5, 0.5);
  }

  @Test
  void aSenderBetweenTwoOthersIsNotStarved() {
    assertShares(Mesh.chain(5, 2).saturate(0, 2, 4), 0.5, 0.5, 0.5);
  }

  @Test
  void aRadiosLinksShareItsTurn() {
    Mesh mesh = Mesh.chain(2, 2);
    assertShares(mesh.saturate(0, 1, mesh.link("n1", "n0", 36, FAST)), 0.5, 0.25, 0.25);
  }

  @Test
  void occupancyIsTheTimeOnAirThatARadioHears() {
    Mesh mesh = Mesh.chain(4, 2);
    mesh.saturate(0);
    assertThat(mesh.occupancy("n2", 36)).isCloseTo(272 / 373.5, within(0.001));
    assertThat(mesh.occupancy("n3", 36)).isZero();
  }

  @Test
  void anInterfererTakesItsShareFromThoseWhoHearIt() {
    Mesh mesh = Mesh.chain(5, 1);
    mesh.air.setOutsideLoad(radio -> radio.node().equals("n1") ? 0.4 : 0, 0);
    assertShares(mesh.saturate(0, 4), 0.6, 1);
    assertThat(mesh.occupancy("n1", 36)).isCloseTo(0.4 + 0.6 * 272 / 373.5, within(0.001));
  }

  @Test
  void aJammedChannelHoldsFramesUntilItIsFree() {
    Mesh mesh = Mesh.chain(1, 2);
    mesh.air.setOutsideLoad(radio -> 0.7 + 0.2 + 0.1, 0);
    assertShares(mesh.saturate(0), 0);
    mesh.air.setOutsideLoad(radio -> 0, SECOND);
    assertThat(mesh.air.nextArrival()).isEqualTo(SECOND + 373_500);
  }

  @Test
  void aFullQueueDropsAndCounts() {
    Mesh mesh = Mesh.chain(1, 2);
    mesh.links.get(0).set(FAST, 10);
    assertThat(mesh.saturate(0)).containsExactly(11.0);
    assertThat(mesh.links.get(0).drops()).isEqualTo(3989);
  }

  @Property(seed = "1", tries = 100)
  void everyFrameArrivesOnceAndContendersNeverOverlap(@ForAll long seed) {
    Random random = new Random(seed);
    int range = 1 + random.nextInt(3);
    Mesh mesh = Mesh.chain(8, range);
    long now = 0;
    List<Integer> sent = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      now += random.nextInt(400_000);
      sent.add(random.nextInt(8));
      mesh.air.offer(mesh.links.get(sent.get(i)), sent.get(i), FULL, now);
    }
    mesh.air.advance(now + SECOND);

    assertThat(mesh.arrived.stream().sorted().toList()).isEqualTo(sent.stream().sorted().toList());
    for (int i = 0; i < sent.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (mesh.times.get(i) - mesh.times.get(j) < 373_500) {
          assertThat(Math.abs(mesh.arrived.get(i) - mesh.arrived.get(j))).isGreaterThan(range);
        }
      }
    }
  }
}
