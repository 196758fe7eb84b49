package io.haulbed.openflow.rehearsal;

import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * A clock that stands still until it is told to pass, and then jumps from one task to the next.
 * Tasks due together run in the order given.
 */
public final class VirtualTime implements Scheduler {
  private record Task(long due, long order, Runnable action) {}

  private final Queue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
  private long now;
  private long scheduled;

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public void after(Duration delay, Runnable task) {
    tasks.add(new Task(now + delay.toNanos(), scheduled++, task));
  }

  public void pass(Duration time) {
    long end = now + time.toNanos();
    while (!tasks.isEmpty() && tasks.element().due() <= end) {
      Task next = tasks.remove();
      now = next.due();
      next.action().run();
    }
    now = end;
  }
}
