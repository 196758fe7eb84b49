package io.haulbed.orchestrator.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirtimeTest {
  /** Worked by hand: preamble, symbols of 4 microseconds, SIFS, and the ACK. */
  @ParameterizedTest
  @CsvSource({
    // 1538 bytes and 22 bits in symbols of 260 bits are 48; an ACK at 24 Mbit/s takes 28.
    "1514, 65000000, 272",
    // In symbols of 26 bits they are 475; an ACK at 6 Mbit/s takes 44.
    "1514, 6500000, 1996",
    // 84 bytes in symbols of 540 bits are 2.
    "60, 135000000, 88"
  })
  void aFrameTakesWhatTheStandardsTimingGives(int bytes, long rate, long microseconds) {
    assertThat(Airtime.onAirNanos(bytes, rate)).isEqualTo(1000 * microseconds);
  }

  @Test
  void aLinkOf65MbitCarriesHalfOfThat() {
    assertThat(Airtime.capacity(1514, 65_000_000)).isCloseTo(32_430_000, withinPercentage(0.1));
  }
}
