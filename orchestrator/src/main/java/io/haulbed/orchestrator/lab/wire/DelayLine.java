package io.haulbed.orchestrator.lab.wire;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Stands in for netem: one thread holds the frames of all delayed links. */
final class DelayLine implements AutoCloseable {
  private record Lane(DelayModel model, AtomicLong lost) {}

  private final long seed;
  private final TapLoop loop;
  private final Map<Integer, Lane> lanes = new ConcurrentHashMap<>();

  DelayLine(NetworkNamespace namespace, long seed, Consumer<LabException> onFailure) {
    this.seed = seed;
    loop = new TapLoop("the delay line", namespace);
    loop.start("delay-line", this::accept, onFailure);
  }

  TapLoop loop() {
    return loop;
  }

  boolean carries(Direction direction) {
    return lanes.containsKey(direction.id());
  }

  /** Sets a direction's values, making its tap device on first use. */
  void set(Direction direction, Impairment values) {
    Lane lane = lanes.get(direction.id());
    if (lane == null) {
      lane = new Lane(new DelayModel(seed * 1_000_003 + direction.id()), new AtomicLong());
      lanes.put(direction.id(), lane);
      loop.addTap(direction.delayTap(), direction.id());
    }
    lane.model().set(values);
  }

  /** How many of a direction's frames bursts have taken. */
  long lost(Direction direction) {
    Lane lane = lanes.get(direction.id());
    return lane == null ? 0 : lane.lost().get();
  }

  private boolean accept(int direction, TapLoop.Frame frame, long now) {
    Lane lane = requireNonNull(lanes.get(direction));
    long due = lane.model().arrival(now);
    if (due == DelayModel.LOST) {
      lane.lost().incrementAndGet();
      return false;
    }
    loop.sendAt(frame, due);
    return true;
  }

  @Override
  public void close() {
    loop.close();
  }
}
