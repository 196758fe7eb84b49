package io.haulbed.orchestrator.plan;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.scenario.Impairment;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The worst values that the links take at any time of the run, in either direction. */
final class LinkExtremes {
  private static final Duration MAX_QUEUEING = Duration.ofSeconds(10);

  private final long[] propagationNanos;
  private final long[] queueingNanos;
  private final int[] slowestFirst;
  private final Map<Integer, Set<Impairment>> taken = new HashMap<>();
  private int smallestMtu = Integer.MAX_VALUE;

  LinkExtremes(List<PlannedLink> links, List<PlannedEvent> events) {
    propagationNanos = new long[links.size()];
    queueingNanos = new long[links.size()];
    Impairment[] forward = new Impairment[links.size()];
    Impairment[] reverse = new Impairment[links.size()];
    for (PlannedLink link : links) {
      forward[link.index()] = note(link.index(), link.forward());
      reverse[link.index()] = note(link.index(), link.reverse());
    }
    for (PlannedEvent event : events) {
      if (event.action() instanceof Action.Impair impair) {
        for (Action.Change change : impair.changes()) {
          int link = change.link().index();
          forward[link] = note(link, change.change().forward().applyTo(forward[link]));
          reverse[link] = note(link, change.change().reverse().applyTo(reverse[link]));
        }
      }
    }
    slowestFirst =
        IntStream.range(0, links.size())
            .boxed()
            .sorted(Comparator.comparingLong(link -> -propagationNanos[link] - queueingNanos[link]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  int smallestMtu() {
    return smallestMtu;
  }

  /** Every set of values that a link has at some time. */
  Stream<Impairment> values(PlannedLink link) {
    return requireNonNull(taken.get(link.index())).stream();
  }

  Stream<Impairment> allValues() {
    return taken.values().stream().flatMap(Set::stream);
  }

  /** An upper estimate of the time that a packet takes over any path of this many links. */
  Duration worstLatency(int hops) {
    long propagation = 0;
    long queueing = 0;
    for (int i = 0; i < Math.min(hops, slowestFirst.length); i++) {
      propagation += propagationNanos[slowestFirst[i]];
      queueing += queueingNanos[slowestFirst[i]];
    }
    return Duration.ofNanos(propagation + Math.min(queueing, MAX_QUEUEING.toNanos()));
  }

  private Impairment note(int link, Impairment values) {
    long propagation = values.delay().plus(values.jitter()).toNanos();
    long queueing = Math.min(values.worstLatency().toNanos() - propagation, MAX_QUEUEING.toNanos());
    propagationNanos[link] = Math.max(propagationNanos[link], propagation);
    queueingNanos[link] = Math.max(queueingNanos[link], queueing);
    smallestMtu = Math.min(smallestMtu, values.mtu());
    taken.computeIfAbsent(link, any -> new HashSet<>()).add(values);
    return values;
  }
}
