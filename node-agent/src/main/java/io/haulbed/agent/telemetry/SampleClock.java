package io.haulbed.agent.telemetry;

import io.haulbed.agent.telemetry.cpu.CpuMeter;
import io.haulbed.openflow.Scheduler;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Has all nodes take their samples together, so that one scan of the processes serves them all. */
public final class SampleClock {
  private final Duration period;
  private final Scheduler scheduler;
  private final CpuMeter meter;
  private final Worker worker;
  private final Trouble trouble = new Trouble("cannot read the CPU load");
  private final Map<TelemetryAgent, Function<CpuMeter.Loads, OptionalDouble>> agents =
      new LinkedHashMap<>();

  public SampleClock(Duration period, Scheduler scheduler, CpuMeter meter) {
    this.period = period;
    this.scheduler = scheduler;
    this.meter = meter;
    this.worker = new Worker(scheduler);
  }

  /** Call before {@link #start}. A node with no namespace reports the whole machine's load. */
  public void add(TelemetryAgent agent, @Nullable Path namespace) throws IOException {
    agents.put(agent, namespace == null ? meter.watchMachine() : meter.watch(namespace));
  }

  public void start() {
    scheduler.after(Duration.ZERO, () -> tick(scheduler.nanos()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are handled.
  private void tick(long dueNanos) {
    worker
        .run(() -> meter.read(scheduler.nanos()))
        .whenComplete(
            (loads, failure) -> {
              // Ticks that were missed are left out, not made up for.
              long now = scheduler.nanos();
              long wait = period.toNanos() - Math.floorMod(now - dueNanos, period.toNanos());
              scheduler.after(Duration.ofNanos(wait), () -> tick(now + wait));
              if (failure == null) {
                trouble.over();
              } else {
                trouble.failed(failure);
              }
              agents.forEach(
                  (agent, share) ->
                      agent.tick(
                          period, failure == null ? share.apply(loads) : OptionalDouble.empty()));
            });
  }
}
