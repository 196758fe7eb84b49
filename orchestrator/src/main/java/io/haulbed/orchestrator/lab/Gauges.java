package io.haulbed.orchestrator.lab;

import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Air;
import io.haulbed.orchestrator.radio.Radio;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Reads what a lab is doing, without changing it. Counts run from the lab's start. */
public interface Gauges {
  /**
   * One direction of a link.
   *
   * @param entered frames that the sender put on the link
   * @param lost frames dropped as the link's values ask
   */
  record LinkCounters(long entered, long deliveredBytes, long lost, long queueDrops) {}

  /**
   * The frames that the delay line and the radio medium have released, and those of them that were
   * held noticeably too long.
   */
  record Punctuality(long frames, long late) {
    public static final Duration TOLERANCE = Duration.ofMillis(2);
  }

  /**
   * Where the switches' rules send a flow.
   *
   * @param complete whether it ends at the flow's receiver
   */
  record Route(List<String> nodes, List<PlannedLink> links, boolean complete) {}

  /** Two entries for each of the plan's links: forward, then reverse. */
  List<LinkCounters> links();

  Map<Radio, Air.Usage> radios();

  /**
   * The CPU time used by each part that forwards packets on one thread, and so can fill at most one
   * core.
   */
  Map<String, Duration> forwardingTime();

  /** Frames dropped for lack of room in the machine's own buffers, by the place. */
  Map<String, Long> machineDrops();

  Punctuality punctuality();

  Route route(PlannedFlow flow);

  /** Does now what would make the first {@link #route}s take CPU from the traffic. */
  void prepareRoutes();
}
