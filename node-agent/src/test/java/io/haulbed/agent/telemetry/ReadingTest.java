package io.haulbed.agent.telemetry;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.agent.telemetry.SwitchCounters.Count;
import io.haulbed.agent.telemetry.SwitchCounters.Rule;
import io.haulbed.agent.telemetry.SwitchCounters.RuleKey;
import io.haulbed.agent.telemetry.radio.RadioCounters;
import io.haulbed.openflow.telemetry.Sample;
import io.haulbed.openflow.telemetry.Sample.Rate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.types.TableId;

class ReadingTest {
  private static final long LATER = 2_000_000_000;

  @Test
  void rulesThatShareACookieAreSummedEvenIfOneIsDeleted() {
    assertThat(
            flows(
                Map.of(key(1), rule(7, 10, 100), key(2), rule(7, 10, 50), key(3), rule(7, 10, 999)),
                Map.of(key(1), rule(7, 12, 120), key(2), rule(7, 12, 54))))
        .isEqualTo(Map.of(7L, rate(12)));
  }

  @Test
  void replacedAndRestartedRulesCountOnlyTheInterval() {
    Rule overwritten = rule(8, 1, 1_000_010);
    Rule restarted = rule(2, 12, 6);
    Rule added = rule(3, 1, 4);
    Rule overlooked = rule(4, 500, 1_000_000);

    assertThat(
            flows(
                Map.of(key(1), rule(1, 10, 1_000_000), key(2), rule(2, 10, 1_000_000)),
                Map.of(key(1), overwritten, key(2), restarted, key(3), added, key(4), overlooked)))
        .isEqualTo(Map.of(8L, rate(5), 2L, rate(3), 3L, rate(2)));
  }

  @Test
  void portsThatAreReplacedRestartedOrUncountedHaveNoRate() {
    Sample sample =
        between(
            new SwitchCounters(
                0,
                Map.of(1, port(9, 10), 2, port(9, 10), 3, port(9, 10), 4, port(9, -1)),
                Map.of()),
            new SwitchCounters(
                LATER,
                Map.of(1, port(11, 30), 2, port(1, 99999), 3, port(11, 5), 4, port(11, -1)),
                Map.of()));

    assertThat(sample.ports())
        .extracting(Sample.Port::tx)
        .containsExactly(
            Optional.of(rate(10)), Optional.empty(), Optional.empty(), Optional.empty());
  }

  @Test
  void occupancyNeedsTwoSurveysOfTheSameChannelThatMovedForward() {
    Reading before =
        new Reading(
            new SwitchCounters(0, Map.of(), Map.of()),
            List.of(radio(1, 1000, 100), radio(6, 1000, 100), radio(48, 1000, 100)));
    Reading now =
        new Reading(
            new SwitchCounters(LATER, Map.of(), Map.of()),
            List.of(
                new RadioCounters(1, Optional.empty(), List.of()),
                radio(1, 3000, 600),
                radio(6, 10, 1),
                radio(11, 3000, 600)));

    assertThat(now.since(before, OptionalDouble.empty()).radios())
        .containsExactly(
            new Sample.Radio(1, OptionalDouble.of(0.25)),
            new Sample.Radio(6, OptionalDouble.empty()),
            new Sample.Radio(11, OptionalDouble.empty()));
  }

  private static Map<Long, Rate> flows(Map<RuleKey, Rule> before, Map<RuleKey, Rule> now) {
    return between(
            new SwitchCounters(0, Map.of(), before), new SwitchCounters(LATER, Map.of(), now))
        .flows();
  }

  private static Sample between(SwitchCounters before, SwitchCounters now) {
    return new Reading(now, List.of())
        .since(new Reading(before, List.of()), OptionalDouble.empty());
  }

  private static RuleKey key(int priority) {
    return new RuleKey(TableId.ZERO, priority, FACTORY.matchWildcardAll());
  }

  private static Rule rule(long cookie, int seconds, long packets) {
    return new Rule(cookie, Duration.ofSeconds(seconds), new Count(100 * packets, packets));
  }

  private static SwitchCounters.Port port(int seconds, long packets) {
    Count count = new Count(100 * packets, packets);
    return new SwitchCounters.Port(Duration.ofSeconds(seconds), count, count);
  }

  private static RadioCounters radio(int channel, long active, long busy) {
    return new RadioCounters(
        channel, Optional.of(new RadioCounters.Survey(active, busy)), List.of());
  }

  private static Rate rate(double packetsPerSecond) {
    return new Rate(800 * packetsPerSecond, packetsPerSecond);
  }
}
