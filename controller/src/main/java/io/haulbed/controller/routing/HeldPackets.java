package io.haulbed.controller.routing;

import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.switches.Switches;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** Packets that wait for their flow's path, bounded per flow, per switch and in all. */
public final class HeldPackets {
  public static final int MOST_PER_FLOW = 4096;
  private static final int MOST_BYTES = 32 << 20;

  /** Roughly what the objects around a frame weigh. */
  private static final int OVERHEAD_BYTES = 128;

  /** A longer burst overflows the receive buffer of the next switch on the path. */
  private static final int BURST = 16;

  private final Switches switches;
  private final Map<Flow, Queue<Packet>> byFlow = new HashMap<>();
  private final Set<Flow> releasing = new HashSet<>();
  private final Budget bytes = new Budget(MOST_BYTES);

  public HeldPackets(Switches switches) {
    this.switches = switches;
  }

  /** Keeps a packet, or drops it if there is no room. */
  public void hold(Flow flow, Packet packet) {
    Queue<Packet> queue = byFlow.get(flow);
    if ((queue == null || queue.size() < MOST_PER_FLOW)
        && bytes.take(packet.port().dpid(), weight(packet))) {
      if (queue == null) {
        queue = new ArrayDeque<>(1);
        byFlow.put(flow, queue);
      }
      queue.add(packet);
    }
  }

  /**
   * Puts a flow's packets back through their switch's rules, as fast as the switch confirms them.
   */
  public void release(Flow flow) {
    if (byFlow.containsKey(flow) && releasing.add(flow)) {
      switches.resubmit(
          take(flow, BURST),
          () -> {
            releasing.remove(flow);
            release(flow);
          });
    }
  }

  /** Gives up a flow's packets, oldest first. */
  public List<Packet> take(Flow flow) {
    return take(flow, MOST_PER_FLOW);
  }

  private List<Packet> take(Flow flow, int most) {
    Queue<Packet> queue = byFlow.get(flow);
    if (queue == null) {
      return List.of();
    }
    List<Packet> taken = new ArrayList<>();
    while (taken.size() < most && !queue.isEmpty()) {
      Packet packet = queue.remove();
      bytes.giveBack(packet.port().dpid(), weight(packet));
      taken.add(packet);
    }
    if (queue.isEmpty()) {
      byFlow.remove(flow);
    }
    return taken;
  }

  private static int weight(Packet packet) {
    return packet.frame().bytes().length + OVERHEAD_BYTES;
  }
}
