package io.haulbed.orchestrator.radio;

import java.util.ArrayDeque;
import java.util.Deque;

/** One direction of a radio link, with the frames that wait for the channel. */
public final class RadioQueue<F> {
  record Waiting<F>(F frame, long bytes) {}

  final Transmitter<F> sender;
  final Transmitter<F> receiver;
  final Deque<Waiting<F>> frames = new ArrayDeque<>();
  long bitsPerSecond = 1;
  int limit;
  boolean inReach;
  long drops;

  RadioQueue(Transmitter<F> sender, Transmitter<F> receiver) {
    this.sender = sender;
    this.receiver = receiver;
  }

  /** Frames that wait already stay, even if the limit is now lower. */
  public void set(long phyBitsPerSecond, int limitFrames) {
    bitsPerSecond = phyBitsPerSecond;
    limit = limitFrames;
  }

  /** The frames that found the queue full. */
  public long drops() {
    return drops;
  }
}
