package io.haulbed.orchestrator.lab.wire;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.DeviceCounters;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Poller;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.lab.linux.Tap;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * A real-time thread that reads frames from tap devices, and writes each back when it is due.
 * Frames wait outside the Java heap, where they cannot lengthen a garbage collection.
 */
final class TapLoop implements AutoCloseable {
  private static final int MAX_FRAME_BYTES = 65_536;
  private static final long MAX_HELD_BYTES = 512L << 20;
  private static final long IDLE_NANOS = 100_000_000;

  /** Frames read from one tap before the others, and the frames that are due, get their turn. */
  private static final int BATCH = 32;

  /** A frame that is being held. */
  record Frame(int fd, long address, long size) {}

  /** Decides when frames go on. Only the loop's thread calls it. */
  interface Schedule {
    /** Says whether it keeps the frame, to give it to {@link #sendAt} now or later. */
    boolean accept(int direction, Frame frame, long now);

    /** Does the work that is due, and returns when there will be more. */
    default long advance(long now) {
      return Long.MAX_VALUE;
    }
  }

  private record Due(long at, Frame frame) {}

  private final String title;
  private final NetworkNamespace namespace;
  private final Map<Integer, Integer> taps = new ConcurrentHashMap<>();
  private final Poller poller = new Poller();
  private final PriorityQueue<Due> due = new PriorityQueue<>(Comparator.comparingLong(Due::at));
  private final Set<Frame> held = Collections.newSetFromMap(new IdentityHashMap<>());
  private final long scratch = Native.malloc(MAX_FRAME_BYTES);
  private final AtomicLong released = new AtomicLong();
  private final AtomicLong late = new AtomicLong();
  private volatile List<String> devices = List.of();
  private volatile String thread = "none";
  private long heldBytes;
  private volatile boolean closed;

  /** The title is what messages call it, such as {@code the delay line}. */
  TapLoop(String title, NetworkNamespace namespace) {
    this.title = title;
    this.namespace = namespace;
  }

  void start(String threadName, Schedule schedule, Consumer<LabException> onFailure) {
    Threads.start(threadName, () -> run(schedule, onFailure));
  }

  String title() {
    return title;
  }

  void addTap(String device, int direction) {
    int fd = Tap.create(namespace, device);
    taps.put(direction, fd);
    devices = Commands.join(devices, List.of(device));
    poller.add(fd, direction);
  }

  void sendAt(Frame frame, long nanos) {
    synchronized (due) {
      due.add(new Due(nanos, frame));
    }
  }

  /** Makes the loop ask its schedule again, after another thread has changed that. */
  void wake() {
    poller.wake();
  }

  Gauges.Punctuality punctuality() {
    return new Gauges.Punctuality(released.get(), late.get());
  }

  Duration cpuTime() {
    return Proc.cpuTime(thread);
  }

  /** The frames that it did not read in time. */
  long overflows(Map<String, DeviceCounters> counters) {
    return devices.stream()
        .map(counters::get)
        .filter(Objects::nonNull)
        .mapToLong(DeviceCounters::sendDrops)
        .sum();
  }

  private void run(Schedule schedule, Consumer<LabException> onFailure) {
    thread = Proc.thread();
    Scheduling.makePrompt();
    try {
      while (!closed) {
        long next = Math.min(schedule.advance(System.nanoTime()), sendDueFrames());
        long now = System.nanoTime();
        int ready = poller.await(Math.max(0, Math.min(next, now + IDLE_NANOS) - now));
        for (int i = 0; i < ready; i++) {
          receive(poller.readyKey(i), schedule);
        }
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      onFailure.accept(new LabException(title + " failed: " + e.getMessage(), e));
    } finally {
      held.forEach(frame -> Native.free(frame.address()));
      Native.free(scratch);
      poller.close();
      taps.values().forEach(Libc::close);
    }
  }

  /** Returns when the next frame is due. */
  private long sendDueFrames() {
    for (int sent = 0; ; sent++) {
      long now = System.nanoTime();
      Due next;
      synchronized (due) {
        next = due.peek();
        if (next == null || next.at() > now || sent == 8 * BATCH) {
          return next == null ? Long.MAX_VALUE : next.at();
        }
        due.remove();
      }
      released.incrementAndGet();
      if (now - next.at() > Gauges.Punctuality.TOLERANCE.toNanos()) {
        late.incrementAndGet();
      }
      Libc.write(next.frame().fd(), next.frame().address(), next.frame().size());
      free(next.frame());
    }
  }

  private void receive(int direction, Schedule schedule) {
    int fd = requireNonNull(taps.get(direction));
    for (int i = 0; i < BATCH; i++) {
      long size = Libc.read(fd, scratch, MAX_FRAME_BYTES);
      if (size <= 0) {
        return;
      }
      Frame frame = hold(fd, size);
      if (!schedule.accept(direction, frame, System.nanoTime())) {
        free(frame);
      }
    }
  }

  private Frame hold(int fd, long size) {
    long address = heldBytes + size <= MAX_HELD_BYTES ? Native.malloc(size) : 0;
    if (address == 0) {
      // Dropping instead would pass for loss in the network.
      throw new LabException(
          "more than "
              + (MAX_HELD_BYTES >> 20)
              + " MB are in flight; lower the rates or the delays");
    }
    Libc.memcpy(address, scratch, size);
    Frame frame = new Frame(fd, address, size);
    held.add(frame);
    heldBytes += size;
    return frame;
  }

  private void free(Frame frame) {
    held.remove(frame);
    heldBytes -= frame.size();
    Native.free(frame.address());
  }

  @Override
  public void close() {
    closed = true;
  }
}
