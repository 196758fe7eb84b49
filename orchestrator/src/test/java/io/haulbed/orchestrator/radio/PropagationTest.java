package io.haulbed.orchestrator.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropagationTest {
  private static Propagation tgn(int width, int streams, boolean shadowing) {
    return new Propagation(20, 3.5, 20, 7, width, streams, Double.POSITIVE_INFINITY, shadowing);
  }

  @Test
  void modelEIsFreeSpaceTo20MetresAndThenFallsBy35DbADecade() {
    Propagation model = tgn(40, 1, false);
    // 20 log10(4 pi d / wavelength), at 5180 MHz.
    double freeSpace = 20 * Math.log10(4 * Math.PI * 20 * 5.18e9 / 299_792_458);
    assertThat(model.lossDb(20, 36)).isCloseTo(freeSpace, within(0.01));
    assertThat(model.lossDb(10, 36)).isCloseTo(freeSpace - 6.02, within(0.01));
    assertThat(model.lossDb(200, 36)).isCloseTo(freeSpace + 35, within(0.01));
  }

  /** The noise is -91 dBm at 40 MHz, so 100 m leave an SNR of 13.8 dB, which is MCS 4. */
  @ParameterizedTest
  @CsvSource({
    "10, 36, 40, 1, -47, 135000000",
    "100, 36, 40, 1, -77, 81000000",
    "100, 36, 40, 2, -77, 162000000",
    "100, 36, 20, 1, -77, 39000000",
    "100, 1, 40, 1, -71, 135000000",
    "220, 36, 40, 1, -89, 13500000"
  })
  void distanceGivesSignalAndRate(
      double metres, int channel, int width, int streams, int dbm, long rate) {
    assertThat(tgn(width, streams, false).over(metres, channel, 0))
        .contains(new Reception(dbm, rate));
  }

  @Test
  void nothingArrivesBelowTheSlowestMcs() {
    assertThat(tgn(40, 1, false).over(240, 36, 0)).isEmpty();
  }

  @Test
  void shadowingIsSymmetricAndHasTheModelsSpread() {
    Map<String, Track> tracks =
        Map.of("a", Track.standingAt(new Place(0, 0)), "b", Track.standingAt(new Place(30, 0)));
    double squares = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Terrain terrain = new Terrain(tgn(40, 1, true), tracks, seed);
      Optional<Reception> heard = terrain.reception("a", "b", 36, Duration.ZERO);
      assertThat(terrain.reception("b", "a", 36, Duration.ZERO)).isEqualTo(heard);
      squares += Math.pow(heard.orElseThrow().signalDbm() + 58.9, 2);
    }
    assertThat(Math.sqrt(squares / 2000)).isCloseTo(6, within(0.4));
  }

  @Test
  void aSecondMoveSetsOffFromWhereTheFirstHasGot() {
    Track track =
        Track.standingAt(new Place(0, 0))
            .thenMoving(Duration.ofSeconds(1), List.of(new Place(10, 0), new Place(10, 100)), 10)
            .thenMoving(Duration.ofSeconds(4), List.of(new Place(0, 20)), 5);

    assertThat(Stream.of(500, 1500, 3000, 5000, 9000).map(ms -> track.at(Duration.ofMillis(ms))))
        .containsExactly(
            new Place(0, 0),
            new Place(5, 0),
            new Place(10, 10),
            new Place(5, 20),
            new Place(0, 20));
  }
}
