package io.haulbed.controller.routing;

import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One flow's use of a {@link Detour}: when it leaves for it, and when it looks for a way back. */
final class Diversion {
  /**
   * A flow waits no longer than this for a path. Its destination may be out of the controller's
   * reach, or its rules stuck in a lossy channel, and a node's return must not stall its traffic.
   */
  private static final Duration PATIENCE = Duration.ofMillis(50);

  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);

  /** A flow to an address that nobody has must not cost a flood every few seconds for good. */
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  private final Flow flow;
  private final Detour detour;
  private final HeldPackets held;
  private final Scheduler scheduler;
  private final Set<SwitchPort> opened = new LinkedHashSet<>();
  private Duration pause = FIRST_PAUSE;
  private boolean active;
  private boolean waiting;
  private boolean retryDue;

  /** Counts the ends, so that a wait from before the last one is ignored. */
  private int ends;

  Diversion(Flow flow, Detour detour, HeldPackets held, Scheduler scheduler) {
    this.flow = flow;
    this.detour = detour;
    this.held = held;
    this.scheduler = scheduler;
  }

  boolean isActive() {
    return active;
  }

  /** Diverts the flow where it enters, with the packets that are held. */
  void begin(SwitchPort ingress) {
    List<Packet> packets = held.take(flow);
    if (!active || !packets.isEmpty()) {
      active = true;
      divertAt(ingress, packets);
    }
  }

  /** Diverts what reaches one port, and leaves the rest of the flow be. */
  void divertAt(SwitchPort port, List<Packet> packets) {
    opened.add(port);
    detour.divert(flow, port, packets);
  }

  /** Starts the wait for a path, unless one is running or the flow is already diverted. */
  void awaitPath(Runnable overdue) {
    if (active || waiting) {
      return;
    }
    waiting = true;
    int own = ends;
    scheduler.after(
        PATIENCE,
        () -> {
          if (own == ends) {
            waiting = false;
            overdue.run();
          }
        });
  }

  /** Runs a new attempt after a pause that doubles each time, if the flow is still diverted. */
  void retryLater(Runnable attempt) {
    if (retryDue) {
      return;
    }
    retryDue = true;
    scheduler.after(
        pause,
        () -> {
          retryDue = false;
          if (active) {
            attempt.run();
          }
        });
    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
  }

  void end() {
    opened.forEach(port -> detour.close(flow, port));
    opened.clear();
    active = false;
    waiting = false;
    pause = FIRST_PAUSE;
    ends++;
  }
}
