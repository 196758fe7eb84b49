package io.haulbed.agent.reroute;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Finds the links whose beacons have stopped. As in the paper's driver, it looks when it sends its
 * own, so a break is noticed half an interval after the last missed beacon on average. It counts
 * its own looks and not the time, so an agent that was held up blames no link for that.
 */
final class BeaconWatch {
  /** Hears of a link that has fallen silent, with the time of its last beacon. */
  interface Listener {
    void silent(int port, long lastHeardNanos);
  }

  private static final class Neighbour {
    final long heardNanos;
    int missed;

    /** The port's count of received frames after the first missed beacon; negative if not known. */
    long frames = -1;

    Neighbour(long heardNanos, int missed) {
      this.heardNanos = heardNanos;
      this.missed = missed;
    }
  }

  private final Beacons beacons;
  private final int looksOfGrace;
  private final int mostMissed;
  private final Supplier<CompletableFuture<Map<Integer, Long>>> receivedFrames;
  private final Listener listener;
  private final Map<Integer, Neighbour> alive = new HashMap<>();
  private final Map<Integer, Long> deadSince = new HashMap<>();
  private boolean asking;
  private boolean judging;

  /**
   * @param looksOfGrace how many more a neighbour has for its first beacon
   */
  BeaconWatch(
      Beacons beacons,
      int looksOfGrace,
      int mostMissed,
      Supplier<CompletableFuture<Map<Integer, Long>>> receivedFrames,
      Listener listener) {
    this.beacons = beacons;
    this.looksOfGrace = looksOfGrace;
    this.mostMissed = mostMissed;
    this.receivedFrames = receivedFrames;
    this.listener = listener;
  }

  boolean hears(Collection<Integer> ports) {
    return alive.keySet().containsAll(ports);
  }

  /** Forgets what was heard so far, and from now on reports a link that is silent. */
  void begin() {
    var unused = beacons.receive();
    alive.clear();
    judging = true;
  }

  /** Notes that a link is dead until a later beacon, and says whether that is news. */
  boolean markDead(int port, long nanos) {
    alive.remove(port);
    return deadSince.put(port, nanos) == null;
  }

  void tick(Collection<Integer> ports, long nanos) {
    for (int port : ports) {
      beacons.send(port);
      if (judging && !alive.containsKey(port) && !deadSince.containsKey(port)) {
        alive.put(port, new Neighbour(nanos, -looksOfGrace));
      }
    }
    alive.values().forEach(neighbour -> neighbour.missed++);
    for (Beacons.Heard heard : beacons.receive()) {
      Long since = deadSince.get(heard.port());
      if (since == null || heard.nanos() - since > 0) {
        deadSince.remove(heard.port());
        alive.put(heard.port(), new Neighbour(heard.nanos(), 0));
      }
    }
    if (judging && !asking && alive.values().stream().anyMatch(neighbour -> neighbour.missed > 0)) {
      asking = true;
      var unused =
          receivedFrames
              .get()
              .whenComplete((frames, failure) -> asking = false)
              .thenAccept(this::judge);
    }
  }

  /** A full queue delays or drops beacons, so any other frame shows as well that the link works. */
  private void judge(Map<Integer, Long> frames) {
    Map.copyOf(alive)
        .forEach(
            (port, neighbour) -> {
              if (neighbour.missed <= 0) {
                return;
              }
              long now = frames.getOrDefault(port, 0L);
              boolean unchanged = now == neighbour.frames || mostMissed == 1;
              if (!unchanged) {
                neighbour.frames = now;
                neighbour.missed = 1;
              } else if (neighbour.missed >= mostMissed) {
                listener.silent(port, neighbour.heardNanos);
              }
            });
  }
}
