package io.haulbed.orchestrator.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetriesTest {
  private static final long FRAME = 300_000;

  private final Retries retries = new Retries(new Random(1));

  @Test
  void sevenRetriesOnADeadLinkTakeTheirBackoffs() {
    retries.setLossChance(1);
    // Windows of 32 to 1024 slots of 9 microseconds, half of each on average.
    double expected =
        7 * (34_000 + FRAME) + 9_000 * (31 + 63 + 127 + 255 + 511 + 1023 + 1023) / 2.0;
    assertThat(
            IntStream.range(0, 2000)
                .mapToLong(any -> timeToLimit(7).orElseThrow())
                .average()
                .orElseThrow())
        .isCloseTo(expected, withinPercentage(3));
  }

  @Test
  void aHigherLimitNeedsMoreFramesToMeetTheLink() {
    retries.setLossChance(1);
    assertThat(timeToLimit(12)).isEmpty();
    assertThat(timeToLimit(12)).isPresent();
  }

  @Test
  void aBreakThatEndsInTimeIsForgotten() {
    retries.setLossChance(1);
    retries.lost(0, FRAME);
    assertThat(retries.advance(1_000_000, 7)).isEmpty();
    retries.setLossChance(0);
    assertThat(retries.advance(Long.MAX_VALUE - 1, 7)).isEmpty();
    assertThat(retries.due()).isEqualTo(Retries.NEVER);
  }

  @Test
  void heavyLossAloneReachesALowLimitNowAndThen() {
    retries.setLossChance(0.5);
    assertThat(IntStream.range(0, 8000).filter(any -> timeToLimit(3).isPresent()).count())
        .isBetween(850L, 1150L);
  }

  private OptionalLong timeToLimit(int limit) {
    retries.lost(0, FRAME);
    for (long now = retries.due(); now != Retries.NEVER; now = retries.due()) {
      if (retries.advance(now, limit).isPresent()) {
        return OptionalLong.of(now);
      }
    }
    return OptionalLong.empty();
  }
}
