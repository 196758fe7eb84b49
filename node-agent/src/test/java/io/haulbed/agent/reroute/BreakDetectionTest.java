package io.haulbed.agent.reroute;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BreakDetectionTest {
  private static final Pattern DETECTION =
      Pattern.compile("'cause':'beacons','detection_ms':([\\d.]+)");

  @Property(tries = 20, seed = "3")
  void twoMissedBeaconsTakeTwoIntervalsAndThePhaseBetweenTheEnds(@ForAll long seed) {
    SimulatedBackhaul network = pair(seed, 2);
    network.breakSilently(network.between(1, 2));
    network.pass(2000);
    double[] times =
        DETECTION
            .matcher(network.journal("link-alarm").toString())
            .results()
            .mapToDouble(match -> Double.parseDouble(match.group(1)))
            .toArray();
    // An agent reads its port's counter before it judges, which takes a round trip to its switch.
    double roundTrip = 2 * SimulatedBackhaul.MOST_LATENCY.toNanos() / 1e6;
    assertThat(DoubleStream.of(times).boxed())
        .hasSize(2)
        .allMatch(millis -> millis >= 200 && millis < 300 + roundTrip);
    assertThat((times[0] + times[1]) / 2).isBetween(250.0, 250 + roundTrip);
  }

  @Test
  void aLinkThatCarriesDataIsAliveWithoutItsBeacons() {
    SimulatedBackhaul network = pair(1, 2);
    network.beaconsAreLost = true;
    for (int frame = 0; frame < 100; frame++) {
      network.node(2).receive(2, new byte[60]);
      network.pass(20);
    }
    assertThat(network.journal("link-alarm")).singleElement().asString().contains("'node':'s1'");
  }

  @Test
  void aLinkThatIsDeadWhenTheAgentsStartIsFoundToo() {
    SimulatedBackhaul network = SimulatedBackhaul.ring(3);
    network.breakSilently(network.between(1, 2));
    network.startAgents(3).pass(1900);
    assertThat(network.journal("link-alarm")).isEmpty();
    network.pass(1000);
    assertThat(network.journal("link-alarm")).hasSize(2);
  }

  @Test
  void eachBreakIsReportedOnceByEachEnd() {
    SimulatedBackhaul network = pair(1, 3);
    for (int round = 1; round <= 3; round++) {
      network.breakSilently(network.between(1, 2));
      network.pass(1000);
      network.restore();
      network.pass(300);
      assertThat(network.journal("link-alarm")).hasSize(2 * round);
    }
  }

  @Test
  void theRehearsalReachesEveryKindOfReroute() {
    assertThat(Rehearsal.run()).contains("retries", "carrier", "local-reroute");
  }

  private static SimulatedBackhaul pair(long seed, int mostMissed) {
    SimulatedBackhaul network = new SimulatedBackhaul(2, seed);
    network.link(1, 2);
    network.startAgents(mostMissed).pass(1000);
    assertThat(network.journal("'watching':true")).hasSize(2);
    return network;
  }
}
