package io.haulbed.agent.hybrid.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.haulbed.agent.hybrid.decision.ControlMode;
import io.haulbed.agent.hybrid.decision.Decision;
import io.haulbed.agent.hybrid.decision.ReturnOn;
import io.haulbed.agent.hybrid.decision.SwitchingAlgorithm;
import io.haulbed.agent.simulation.ProbeChannel;
import io.haulbed.openflow.hybrid.Probe;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectorTest {
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private final VirtualTime time = new VirtualTime();
  private final ProbeChannel channel = new ProbeChannel(time);
  private final List<Sample> samples = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 0.1, 0.25, 1})
  void readsTheOneWayLoss(double loss) {
    channel.loss = loss;
    start(PERIOD);
    time.pass(PERIOD.multipliedBy(100));

    assertThat(samples.stream().mapToDouble(sample -> sample.loss().cplr()).average().orElseThrow())
        .isCloseTo(loss, within(0.005));
    assertThat(samples).allMatch(sample -> sample.loss().sent() == 300);
  }

  @Test
  void spreadsItsProbesOverThePeriod() {
    start(PERIOD);
    time.pass(PERIOD);

    assertThat(
            IntStream.range(1, 300)
                .mapToLong(i -> channel.sentAt.get(i) - channel.sentAt.get(i - 1)))
        .containsOnly(PERIOD.toNanos() / 300);
  }

  @ParameterizedTest
  @CsvSource({"999, 1, 300", "1001, 1, 0", "2, 3, 300"})
  void countsEachAnswerOnceAndOnlyInTime(int roundTripMillis, int copies, int answered) {
    channel.roundTrip = Duration.ofMillis(roundTripMillis);
    channel.copies = copies;
    start(Duration.ofMillis(400));
    time.pass(Duration.ofSeconds(5));

    assertThat(samples).extracting(Sample::loss).containsOnly(new Loss(300, answered));
  }

  @Test
  void silenceBeforeTheFirstAnswerIsNotLoss() {
    channel.loss = 1;
    start(PERIOD);
    time.pass(Duration.ofSeconds(25));
    channel.loss = 0;
    time.pass(Duration.ofSeconds(12));

    assertThat(samples).containsExactly(new Sample(new Loss(300, 300), 0, 0, true));
  }

  @Test
  void aControllerThatNeverAnswersIsDeadAfterTheAllowance() {
    channel.loss = 1;
    start(PERIOD);
    channel.arrived.add(new Probe(Probe.Kind.CONNECTED, 2, 0).bytes());
    channel.arrived.add(new Probe(Probe.Kind.REQUEST, 1, 0).bytes());
    time.pass(Duration.ofSeconds(40));
    assertThat(samples).isEmpty();
    time.pass(Duration.ofSeconds(2));

    assertThat(samples).containsExactly(new Sample(new Loss(300, 0), 0, 0, false));
  }

  @Test
  void theSlopeIsInPercentagePointsPerSecond() {
    assertThat(new Loss(300, 243).slopeSince(new Loss(300, 300), PERIOD))
        .isCloseTo(1, within(1e-9));
    assertThat(new Loss(300, 300).slopeSince(new Loss(300, 0), PERIOD)).isEqualTo(-10);
    assertThat(new Loss(300, 233).slopeSince(new Loss(300, 243), PERIOD)).isZero();
  }

  /** With a period of 1 s, the noise in the plain difference is several times delta. */
  @Test
  void steadyLossFlapsTheModeOnlyIfNoiseCountsAsSlope() {
    SwitchingAlgorithm algorithm = new SwitchingAlgorithm(0.15, 0.5, ReturnOn.NON_POSITIVE_SLOPE);
    channel.loss = 0.08;
    start(Duration.ofSeconds(1));
    time.pass(Duration.ofSeconds(1000));

    assertThat(samples)
        .hasSizeGreaterThan(990)
        .extracting(
            sample ->
                algorithm
                    .decide(
                        ControlMode.CENTRALIZED,
                        sample.loss().cplr(),
                        sample.previousSlope(),
                        sample.slope())
                    .next())
        .containsOnly(ControlMode.CENTRALIZED);
    assertThat(
            IntStream.range(2, samples.size())
                .mapToObj(
                    i ->
                        algorithm.decide(
                            ControlMode.CENTRALIZED,
                            cplr(i),
                            100 * (cplr(i - 1) - cplr(i - 2)),
                            100 * (cplr(i) - cplr(i - 1)))))
        .filteredOn(Decision.LOSS_KEEPS_RISING::equals)
        .hasSizeGreaterThan(30);
  }

  private double cplr(int period) {
    return samples.get(period).loss().cplr();
  }

  private void start(Duration period) {
    Probing probing = new Probing(period, 300, Duration.ofSeconds(1), Duration.ofSeconds(30));
    new Detector(probing, time, channel, samples::add).watch(1);
  }
}
