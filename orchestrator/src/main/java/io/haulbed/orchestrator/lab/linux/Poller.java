package io.haulbed.orchestrator.lab.linux;

import com.sun.jna.Platform;

/** Waits for any of many descriptors to be readable, with a timeout finer than a millisecond. */
public final class Poller implements AutoCloseable {
  private static final int READABLE = 1;
  private static final int ADD = 1;
  private static final int MAX_EVENTS = 64;

  /** {@code struct epoll_event} is packed on x86-64 and padded elsewhere. */
  private static final int EVENT_INTS = Platform.isIntel() ? 3 : 4;

  private static final int DATA_OFFSET = EVENT_INTS - 2;

  private final int epoll =
      Libc.check(Libc.epoll_create1(Libc.O_CLOEXEC), "create an epoll instance");
  private final int[] events = new int[MAX_EVENTS * EVENT_INTS];
  private final int alarm =
      Libc.check(Libc.eventfd(0, Libc.O_CLOEXEC | Libc.O_NONBLOCK), "create an eventfd");

  /** Two of {@code struct pollfd}; the kernel answers in the upper half of each second word. */
  private final int[] watched = {epoll, READABLE, alarm, READABLE};

  private boolean closed;
  private final long[] timeout = new long[2];

  /** Watches a descriptor; {@link #readyKey} gives the key back. Any thread may call this. */
  public void add(int fd, int key) {
    int[] event = new int[EVENT_INTS];
    event[0] = READABLE;
    event[DATA_OFFSET] = key;
    Libc.check(Libc.epoll_ctl(epoll, ADD, fd, event), "watch a descriptor");
  }

  /** Waits for less than a second, and returns how many descriptors are readable. */
  public int await(long nanos) {
    timeout[1] = nanos;
    if (Libc.ppoll(watched, 2, timeout, 0) <= 0) {
      return 0;
    }
    if (watched[3] != READABLE) {
      Libc.eventfd_read(alarm, new long[1]);
    }
    return Math.max(0, Libc.epoll_wait(epoll, events, MAX_EVENTS, 0));
  }

  /** Ends the present or the next wait. Any thread may call this. */
  public synchronized void wake() {
    if (!closed) {
      Libc.eventfd_write(alarm, 1);
    }
  }

  public int readyKey(int index) {
    return events[index * EVENT_INTS + DATA_OFFSET];
  }

  @Override
  public synchronized void close() {
    closed = true;
    Libc.close(alarm);
    Libc.close(epoll);
  }
}
