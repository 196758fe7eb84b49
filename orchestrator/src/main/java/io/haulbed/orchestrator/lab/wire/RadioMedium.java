package io.haulbed.orchestrator.lab.wire;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Air;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.radio.RadioQueue;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.Interferer;
import io.haulbed.orchestrator.scenario.Radios;
import io.haulbed.orchestrator.scenario.Rate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Makes the real frames of all radio links wait for their airtime. */
public final class RadioMedium implements AutoCloseable {
  /**
   * What a driver knows of one neighbour.
   *
   * @param port the switch port that leads to it
   */
  public record Station(int port, int signalDbm, Rate txPhyRate, Rate rxPhyRate) {}

  /** What a driver knows of one radio. Times run from the lab's start. */
  public record Survey(int channel, long activeNanos, long busyNanos, List<Station> stations) {}

  private final long start = System.nanoTime();
  private final TapLoop loop;
  private final Air<TapLoop.Frame> air;
  private final Map<Integer, RadioQueue<TapLoop.Frame>> queues = new HashMap<>();
  private final Map<Radio, List<Direction>> senders = new LinkedHashMap<>();
  private final Map<Integer, Impairment> values = new HashMap<>();
  private final Set<Integer> linksInReach = new HashSet<>();
  private final Map<String, Interferer> interferers = new HashMap<>();

  RadioMedium(
      NetworkNamespace namespace,
      List<PlannedLink> links,
      Radios radios,
      Consumer<LabException> onFailure) {
    loop = new TapLoop("the radio medium", namespace);
    air = new Air<>(radios.interferenceHops(), start, loop::sendAt);
    for (PlannedLink link : links) {
      for (Direction direction :
          link.channel() == null ? List.<Direction>of() : Direction.of(link)) {
        Radio radio = link.radios().get(direction.forward() ? 0 : 1);
        queues.put(
            direction.id(),
            air.addLink(radio.node(), direction.receiver().node(), radio.channel()));
        senders.computeIfAbsent(radio, any -> new ArrayList<>()).add(direction);
        loop.addTap(direction.radioTap(), direction.id());
      }
    }
    loop.start(
        "radio-medium",
        new TapLoop.Schedule() {
          @Override
          public boolean accept(int direction, TapLoop.Frame frame, long now) {
            synchronized (RadioMedium.this) {
              return air.offer(requireNonNull(queues.get(direction)), frame, frame.size(), now);
            }
          }

          @Override
          public long advance(long now) {
            synchronized (RadioMedium.this) {
              air.advance(now);
              return air.nextArrival();
            }
          }
        },
        onFailure);
  }

  public synchronized long addInterferer(Interferer interferer) {
    interferers.put(interferer.name(), interferer);
    return applyInterferers();
  }

  public synchronized long removeInterferer(String name) {
    interferers.remove(name);
    return applyInterferers();
  }

  /** A node's radios that have a neighbour in reach. */
  public synchronized List<Survey> survey(String node) {
    long now = System.nanoTime();
    List<Survey> surveys = new ArrayList<>();
    senders.forEach(
        (radio, directions) -> {
          List<Station> stations = radio.node().equals(node) ? stations(directions) : List.of();
          if (!stations.isEmpty()) {
            surveys.add(
                new Survey(
                    radio.channel(), now - start, air.usage(radio, now).busyNanos(), stations));
          }
        });
    return surveys;
  }

  TapLoop loop() {
    return loop;
  }

  synchronized void set(Direction direction, Impairment newValues) {
    values.put(direction.id(), newValues);
    requireNonNull(queues.get(direction.id()))
        .set(newValues.phyRate().bitsPerSecond(), newValues.queuePackets());
  }

  synchronized void setInReach(List<Direction> directions, boolean inReach) {
    List<Direction> radio =
        directions.stream().filter(each -> queues.containsKey(each.id())).toList();
    if (!radio.isEmpty()) {
      radio.stream().map(Direction::id).forEach(inReach ? linksInReach::add : linksInReach::remove);
      List<RadioQueue<TapLoop.Frame>> changed =
          radio.stream().map(each -> requireNonNull(queues.get(each.id()))).toList();
      air.setInReach(changed, inReach);
      if (!inReach) {
        long now = System.nanoTime();
        changed.forEach(queue -> air.flush(queue, now));
        loop.wake();
      }
    }
  }

  synchronized long queueDrops(Direction direction) {
    RadioQueue<TapLoop.Frame> queue = queues.get(direction.id());
    return queue == null ? 0 : queue.drops();
  }

  synchronized Map<Radio, Air.Usage> usage() {
    long now = System.nanoTime();
    Map<Radio, Air.Usage> usage = new LinkedHashMap<>();
    senders.keySet().forEach(radio -> usage.put(radio, air.usage(radio, now)));
    return usage;
  }

  private List<Station> stations(List<Direction> directions) {
    return directions.stream()
        .filter(out -> linksInReach.contains(out.id()))
        .map(
            out -> {
              Impairment sent = requireNonNull(values.get(out.id()));
              Impairment received = requireNonNull(values.get(out.opposite().id()));
              return new Station(
                  out.sender().port(), received.signalDbm(), sent.phyRate(), received.phyRate());
            })
        .toList();
  }

  private long applyInterferers() {
    long now = System.nanoTime();
    air.setOutsideLoad(
        radio ->
            interferers.values().stream()
                .filter(each -> each.reaches(radio))
                .mapToDouble(each -> each.load().value())
                .sum(),
        now);
    loop.wake();
    return now;
  }

  @Override
  public void close() {
    loop.close();
  }
}
