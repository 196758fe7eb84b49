package io.haulbed.agent.telemetry;

import io.haulbed.agent.telemetry.SwitchCounters.Count;
import io.haulbed.agent.telemetry.radio.RadioCounters;
import io.haulbed.agent.telemetry.radio.RadioCounters.Survey;
import io.haulbed.openflow.telemetry.Sample;
import io.haulbed.openflow.telemetry.Sample.Rate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A node's counters at one moment. The difference between two readings is a sample. */
record Reading(SwitchCounters counters, List<RadioCounters> radios) {
  private static final Count NOTHING = new Count(0, 0);

  /** Rules' ages are read later than their counts, by up to this. */
  private static final Duration AGE_SLACK = Duration.ofMillis(500);

  /** The sample of a reading that has no predecessor. */
  Sample first() {
    SwitchCounters none = new SwitchCounters(counters.nanos(), Map.of(), Map.of());
    return since(new Reading(none, List.of()), OptionalDouble.empty());
  }

  Sample since(Reading before, OptionalDouble cpu) {
    Duration interval = Duration.ofNanos(counters.nanos() - before.counters.nanos());
    return new Sample(
        interval,
        cpu,
        channels(before),
        ports(before.counters, interval),
        flows(before.counters, interval));
  }

  /** Virtual interfaces of one radio share its channel and survey, so a channel is listed once. */
  private Map<Integer, Optional<Survey>> surveys() {
    Map<Integer, Optional<Survey>> surveys = new TreeMap<>();
    radios.forEach(
        radio -> surveys.merge(radio.channel(), radio.survey(), (a, b) -> a.or(() -> b)));
    return surveys;
  }

  private List<Sample.Radio> channels(Reading before) {
    Map<Integer, Optional<Survey>> earlier = before.surveys();
    List<Sample.Radio> channels = new ArrayList<>();
    surveys()
        .forEach(
            (channel, now) ->
                channels.add(
                    new Sample.Radio(
                        channel, occupancy(earlier.getOrDefault(channel, Optional.empty()), now))));
    return channels.stream().limit(Sample.MOST_PORTS).toList();
  }

  private static OptionalDouble occupancy(Optional<Survey> before, Optional<Survey> now) {
    if (before.isEmpty() || now.isEmpty()) {
      return OptionalDouble.empty();
    }
    long active = now.get().activeMicros() - before.get().activeMicros();
    long busy = now.get().busyMicros() - before.get().busyMicros();
    return active <= 0 || busy < 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.min(1, (double) busy / active));
  }

  private List<Sample.Port> ports(SwitchCounters before, Duration interval) {
    Map<Integer, Sample.Station> stations = new HashMap<>();
    for (RadioCounters radio : radios) {
      for (RadioCounters.Station each : radio.stations()) {
        stations.put(
            each.port(),
            new Sample.Station(
                radio.channel(), each.signalDbm(), each.txPhyRate(), each.rxPhyRate()));
      }
    }
    SortedSet<Integer> numbers = new TreeSet<>(counters.ports().keySet());
    numbers.addAll(stations.keySet());
    List<Sample.Port> ports = new ArrayList<>();
    for (int number : numbers) {
      SwitchCounters.Port then = before.ports().get(number);
      SwitchCounters.Port now = counters.ports().get(number);
      Optional<Rate> tx = Optional.empty();
      Optional<Rate> rx = Optional.empty();
      // A port that got younger is another device, whose counters may start anywhere.
      if (then != null && now != null && now.age().compareTo(then.age()) >= 0) {
        tx = rate(then.tx(), now.tx(), interval);
        rx = rate(then.rx(), now.rx(), interval);
      }
      ports.add(new Sample.Port(number, tx, rx, Optional.ofNullable(stations.get(number))));
    }
    return ports.stream().limit(Sample.MOST_PORTS).toList();
  }

  private Map<Long, Rate> flows(SwitchCounters before, Duration interval) {
    Map<Long, Rate> flows = new HashMap<>();
    counters
        .rules()
        .forEach(
            (key, rule) ->
                Optional.ofNullable(before.rules().get(key))
                    .flatMap(then -> rate(then.count(), rule.count(), interval))
                    .or(() -> rateOfNew(rule, before.rules().containsKey(key), interval))
                    .ifPresent(rate -> flows.merge(rule.cookie(), rate, Rate::plus)));
    return flows.entrySet().stream()
        .sorted(Comparator.comparingDouble(flow -> -flow.getValue().bitsPerSecond()))
        .limit(Sample.MOST_FLOWS)
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** All of a rule's count belongs to the interval only if the count began in it. */
  private static Optional<Rate> rateOfNew(
      SwitchCounters.Rule rule, boolean restarted, Duration interval) {
    return restarted || rule.age().compareTo(interval.plus(AGE_SLACK)) <= 0
        ? rate(NOTHING, rule.count(), interval)
        : Optional.empty();
  }

  private static Optional<Rate> rate(Count then, Count now, Duration interval) {
    if (interval.isZero()
        || Math.min(then.bytes(), then.packets()) < 0
        || now.bytes() < then.bytes()
        || now.packets() < then.packets()) {
      return Optional.empty();
    }
    double seconds = (double) interval.toNanos() / 1e9;
    return Optional.of(
        new Rate(
            8 * (double) (now.bytes() - then.bytes()) / seconds,
            (double) (now.packets() - then.packets()) / seconds));
  }
}
