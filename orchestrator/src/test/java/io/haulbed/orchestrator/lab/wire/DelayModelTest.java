package io.haulbed.orchestrator.lab.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.haulbed.orchestrator.scenario.BurstLoss;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DelayModelTest {
  private static DelayModel model(long seed, Duration delay, Duration jitter, BurstLoss burst) {
    DelayModel model = new DelayModel(seed);
    model.set(
        new ImpairmentChange(null, delay, jitter, null, burst, null, null, null, null, null)
            .applyTo(Impairment.NONE));
    return model;
  }

  @Property(seed = "1", tries = 100)
  void framesKeepTheirOrderAndStayWithinTheJitter(
      @ForAll long seed,
      @ForAll @IntRange(max = 50) int delayMs,
      @ForAll @IntRange(max = 50) int jitterMs,
      @ForAll @IntRange(min = 1, max = 9_000_000) int spacing) {
    DelayModel model =
        model(seed, Duration.ofMillis(delayMs), Duration.ofMillis(jitterMs), BurstLoss.NONE);
    long previous = -1;
    for (long now = 0; now < 200L * spacing; now += spacing) {
      long arrival = model.arrival(now);
      assertThat(arrival).isGreaterThan(previous);
      assertThat(arrival - now)
          .isBetween(
              Math.max(0, delayMs - jitterMs) * 1_000_000L, (delayMs + jitterMs) * 1_000_000L);
      previous = arrival;
    }
  }

  @Property(seed = "2", tries = 20)
  void burstsHaveTheChainsShareAndLength(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 20) int enter,
      @ForAll @IntRange(min = 10, max = 90) int leave) {
    DelayModel model =
        model(
            seed,
            Duration.ZERO,
            Duration.ZERO,
            new BurstLoss(
                new Ratio(enter / 100.0), new Ratio(leave / 100.0), Ratio.ALL, Ratio.ZERO));
    int frames = 200_000;
    double lost = 0;
    int bursts = 0;
    boolean wasLost = false;
    for (int i = 0; i < frames; i++) {
      boolean isLost = model.arrival(i) == DelayModel.LOST;
      lost += isLost ? 1 : 0;
      bursts += isLost && !wasLost ? 1 : 0;
      wasLost = isLost;
    }

    assertThat(lost / frames).isCloseTo(enter / (double) (enter + leave), withinPercentage(10));
    assertThat(lost / bursts).isCloseTo(100.0 / leave, withinPercentage(10));
  }
}
