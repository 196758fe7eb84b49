package io.haulbed.orchestrator.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A radio's state in the {@link Air}. */
final class Transmitter<F> {
  final Radio radio;

  /** The transmitters of its channel that have frames and are not sending, longest wait first. */
  final List<Transmitter<F>> contenders;

  /** Its links that have frames; they take turns. */
  final Deque<RadioQueue<F>> turns = new ArrayDeque<>();

  /** Those that must keep quiet while it sends, itself included. */
  List<Transmitter<F>> hearers = List.of(this);

  /** How many transmissions it hears now. */
  int silencedBy;

  /** The last round of contention in which one that it hears had waited longer. */
  long yieldsInRound;

  boolean sending;
  boolean receiving;

  /** The share of time that outside interferers take. */
  double outsideLoad;

  private double outsideNanos;
  private long countedUntil;
  private long heardNanos;
  private long heardUntil;
  private long backlogNanos;
  private boolean backlogged;

  Transmitter(Radio radio, List<Transmitter<F>> contenders, long now) {
    this.radio = radio;
    this.contenders = contenders;
    countedUntil = now;
    heardUntil = now;
  }

  /** Two senders that do not hear each other can overlap here, and that time counts once. */
  void hear(long from, long until) {
    heardNanos += Math.max(0, until - Math.max(from, heardUntil));
    heardUntil = Math.max(heardUntil, until);
  }

  /** Brings the counters up to a time. It comes before any change of what they count. */
  Air.Usage usage(long now) {
    long elapsed = Math.max(0, now - countedUntil);
    outsideNanos += outsideLoad * elapsed;
    backlogNanos += backlogged ? elapsed : 0;
    countedUntil += elapsed;
    return new Air.Usage(Math.round(outsideNanos) + heardNanos, backlogNanos);
  }

  void setBacklogged(boolean value, long now) {
    var unused = usage(now);
    backlogged = value;
  }

  void setOutsideLoad(double value, long now) {
    var unused = usage(now);
    outsideLoad = value;
  }
}
