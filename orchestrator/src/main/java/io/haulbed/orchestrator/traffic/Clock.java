package io.haulbed.orchestrator.traffic;

import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The one monotonic clock of a run. It can be stopped early, which wakes all who wait on it. */
public final class Clock {
  private final long startNanos = System.nanoTime();
  private final Instant startTime = Instant.now();
  private final CompletableFuture<Duration> stopped = new CompletableFuture<>();

  public Duration now() {
    return at(System.nanoTime());
  }

  /** The run's time at a reading of {@link System#nanoTime()}. */
  public Duration at(long nanos) {
    return Duration.ofNanos(nanos - startNanos);
  }

  /**
   * The wall-clock time of the start, in seconds since 1970, which is how ping stamps its lines.
   */
  double startEpochSeconds() {
    return startTime.getEpochSecond() + startTime.getNano() / 1e9;
  }

  /** Returns true at that time, or false as soon as the clock is stopped. */
  public boolean awaitTime(Duration time) {
    return !Waiting.completes(stopped, time.minus(now()));
  }

  /** Waits for that time, for the clock to stop, or for any of the processes to end. */
  void awaitTimeOrExit(Duration time, LabProcess... processes) {
    CompletableFuture<?>[] ends =
        Stream.<CompletableFuture<?>>concat(
                Stream.of(stopped), Stream.of(processes).map(LabProcess::exit))
            .toArray(CompletableFuture<?>[]::new);
    Waiting.completes(CompletableFuture.anyOf(ends), time.minus(now()));
  }

  public void stop() {
    stopped.complete(now());
  }

  /** A planned time, or the time at which the clock stopped if that came first. */
  public Duration reached(Duration planned) {
    Duration stop = stopped.getNow(planned);
    return stop.compareTo(planned) < 0 ? stop : planned;
  }
}
