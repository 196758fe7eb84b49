package io.haulbed.orchestrator.radio;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.ObjLongConsumer;
import java.util.function.ToDoubleFunction;

/**
 * Decides when each frame has crossed its radio link. Radios that hear each other on one channel
 * send one frame each in turn, which gives them equal shares of frames, as 802.11's DCF does on
 * average. It keeps its own time, so a caller that wakes late costs no airtime.
 *
 * @param <F> what stands for a frame
 */
public final class Air<F> {
  /**
   * A radio's counters since the start.
   *
   * @param busyNanos with a frame, an ACK or an interferer on the air
   * @param backlogNanos with a frame of its own waiting or being sent
   */
  public record Usage(long busyNanos, long backlogNanos) {}

  private record Transmission<F>(
      long end, F frame, RadioQueue<F> link, List<Transmitter<F>> silenced) {}

  private final int interferenceHops;
  private final long start;
  private final ObjLongConsumer<F> arrivals;
  private final Map<Radio, Transmitter<F>> radios = new LinkedHashMap<>();
  private final Map<Integer, List<Transmitter<F>>> contenders = new HashMap<>();
  private final List<RadioQueue<F>> links = new ArrayList<>();
  private final PriorityQueue<Transmission<F>> underWay =
      new PriorityQueue<>(Comparator.comparingLong(Transmission::end));
  private long round;

  /** The last argument takes each frame, with the time at which it has arrived. */
  public Air(int interferenceHops, long now, ObjLongConsumer<F> arrivals) {
    this.interferenceHops = interferenceHops;
    this.start = now;
    this.arrivals = arrivals;
  }

  /** Adds one direction of a link. It needs its values, and to be brought in reach. */
  public RadioQueue<F> addLink(String from, String to, int channel) {
    RadioQueue<F> link =
        new RadioQueue<>(
            transmitter(new Radio(from, channel)), transmitter(new Radio(to, channel)));
    links.add(link);
    return link;
  }

  /** Only links in reach count as hops of the interference range. */
  public void setInReach(Collection<RadioQueue<F>> changed, boolean inReach) {
    changed.forEach(link -> link.inReach = inReach);
    Earshot earshot = new Earshot();
    links.stream()
        .filter(link -> link.inReach)
        .forEach(link -> earshot.link(link.sender.radio.node(), link.receiver.radio.node()));
    radios.forEach(
        (radio, transmitter) ->
            transmitter.hearers =
                earshot.of(radio.node(), interferenceHops).stream()
                    .map(node -> radios.get(new Radio(node, radio.channel())))
                    .filter(Objects::nonNull)
                    .toList());
  }

  /** Sets the share of time that outside interferers take from each radio. */
  public void setOutsideLoad(ToDoubleFunction<Radio> load, long now) {
    advance(now);
    radios.forEach(
        (radio, each) -> each.setOutsideLoad(Math.min(1, load.applyAsDouble(radio)), now));
    contenders.values().forEach(waiting -> contend(waiting, now));
  }

  /** Queues a frame, and says whether there was room. */
  public boolean offer(RadioQueue<F> link, F frame, long bytes, long now) {
    advance(now);
    if (link.frames.size() >= link.limit) {
      link.drops++;
      return false;
    }
    Transmitter<F> sender = link.sender;
    boolean wasIdle = sender.turns.isEmpty() && !sender.sending;
    if (link.frames.isEmpty()) {
      sender.turns.add(link);
    }
    link.frames.add(new RadioQueue.Waiting<>(frame, bytes));
    if (wasIdle) {
      sender.setBacklogged(true, now);
      sender.contenders.add(sender);
    }
    if (!sender.sending) {
      contend(sender.contenders, now);
    }
    return true;
  }

  /** Hands over a link's waiting frames at once. They take no airtime, since it has no carrier. */
  public void flush(RadioQueue<F> link, long now) {
    advance(now);
    Transmitter<F> sender = link.sender;
    link.frames.forEach(waiting -> arrivals.accept(waiting.frame(), now));
    link.frames.clear();
    if (sender.turns.remove(link) && !sender.sending) {
      if (sender.turns.isEmpty()) {
        sender.contenders.remove(sender);
        sender.setBacklogged(false, now);
      }
      contend(sender.contenders, now);
    }
  }

  /** Hands over the frames that have arrived by now. */
  public void advance(long now) {
    while (nextArrival() <= now) {
      finish(underWay.remove());
    }
  }

  /** When {@link #advance} next has work; the largest long if the air is quiet. */
  public long nextArrival() {
    Transmission<F> next = underWay.peek();
    return next == null ? Long.MAX_VALUE : next.end();
  }

  public Usage usage(Radio radio, long now) {
    return requireNonNull(radios.get(radio)).usage(now);
  }

  private Transmitter<F> transmitter(Radio radio) {
    List<Transmitter<F>> waiting =
        contenders.computeIfAbsent(radio.channel(), any -> new ArrayList<>());
    return radios.computeIfAbsent(radio, any -> new Transmitter<>(radio, waiting, start));
  }

  private void finish(Transmission<F> done) {
    Transmitter<F> sender = done.link().sender;
    for (Transmitter<F> hearer : done.silenced()) {
      hearer.silencedBy--;
    }
    sender.sending = false;
    done.link().receiver.receiving = false;
    if (sender.turns.isEmpty()) {
      sender.setBacklogged(false, done.end());
    } else {
      sender.contenders.add(sender);
    }
    arrivals.accept(done.frame(), done.end());
    contend(sender.contenders, done.end());
  }

  /** Nobody overtakes one that it hears, or a radio between two busy ones would never send. */
  private void contend(List<Transmitter<F>> waiting, long now) {
    round++;
    for (Iterator<Transmitter<F>> each = waiting.iterator(); each.hasNext(); ) {
      Transmitter<F> sender = each.next();
      if (!skipJammedLinks(sender)) {
        continue;
      }
      if (sender.silencedBy == 0
          && sender.yieldsInRound != round
          && !sender.turns.element().receiver.receiving) {
        each.remove();
        send(sender, now);
      } else {
        for (Transmitter<F> hearer : sender.hearers) {
          hearer.yieldsInRound = round;
        }
      }
    }
  }

  /** Gives the turn to a link that interferers leave some time, and says whether there is one. */
  private boolean skipJammedLinks(Transmitter<F> sender) {
    for (int tried = 0; tried < sender.turns.size(); tried++) {
      if (freeShare(sender.turns.element()) > 0) {
        return true;
      }
      sender.turns.add(sender.turns.remove());
    }
    return false;
  }

  private void send(Transmitter<F> sender, long now) {
    RadioQueue<F> link = sender.turns.remove();
    RadioQueue.Waiting<F> next = link.frames.remove();
    if (!link.frames.isEmpty()) {
      sender.turns.add(link);
    }
    long onAir = Airtime.onAirNanos(next.bytes(), link.bitsPerSecond);
    for (Transmitter<F> hearer : sender.hearers) {
      hearer.silencedBy++;
      hearer.hear(now, now + onAir);
    }
    sender.sending = true;
    link.receiver.receiving = true;
    long end = now + Math.round((Airtime.ACCESS_NANOS + onAir) / freeShare(link));
    underWay.add(new Transmission<>(end, next.frame(), link, sender.hearers));
  }

  private static double freeShare(RadioQueue<?> link) {
    double free = 1 - Math.max(link.sender.outsideLoad, link.receiver.outsideLoad);
    // Loads that add up to 100% may leave a rounding error, and one frame would then take hours.
    return free < 1e-3 ? 0 : free;
  }
}
