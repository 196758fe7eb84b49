package io.haulbed.controller.mode.softmow.region;

import io.haulbed.openflow.Scheduler;
import java.time.Duration;

/** Work that runs once for many requests, and rests for twice as long as it took. */
final class Chore {
  private final Scheduler scheduler;
  private final Duration delay;
  private final Runnable work;
  private boolean requested;
  private long restUntil;

  Chore(Scheduler scheduler, Duration delay, Runnable work) {
    this.scheduler = scheduler;
    this.delay = delay;
    this.work = work;
    restUntil = scheduler.nanos();
  }

  void request() {
    if (!requested) {
      requested = true;
      scheduler.after(
          Duration.ofNanos(Math.max(delay.toNanos(), restUntil - scheduler.nanos())), this::run);
    }
  }

  private void run() {
    requested = false;
    long start = scheduler.nanos();
    work.run();
    restUntil = scheduler.nanos() + 2 * (scheduler.nanos() - start);
  }
}
