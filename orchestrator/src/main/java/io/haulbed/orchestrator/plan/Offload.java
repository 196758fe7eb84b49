package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.Flow;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.QueueSize;
import io.haulbed.orchestrator.scenario.Scenario;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Where TCP may travel in bursts: runs of segments that the kernel and the switches handle as one
 * packet. A switch's cost is per packet, so that carries several times the traffic.
 *
 * @param links the indexes of the links that carry bursts whole; the others get single frames
 * @param everywhere whether no link is left out, so that senders may also write more at a time
 * @param withControlLoss whether in-band control packets can meet loss on those links
 */
public record Offload(Set<Integer> links, boolean everywhere, boolean withControlLoss) {
  public static final Offload NONE = new Offload(Set.of(), false, false);

  /** A burst of this many segments still fits in one OpenFlow message. */
  public static final int MOST_SEGMENTS = 44;

  /**
   * Open vSwitch before 3.3 forgets a burst's segment size, and cuts it again to the MTU less the
   * headers of a tagged frame. With this maximum segment size, the cuts fall where they were.
   */
  static final int SEGMENT_SIZE = 1454;

  private static final int MTU = 1500;
  private static final int TIMESTAMP_BYTES = 12;

  /** Less than this is carried well enough frame by frame. */
  private static final double WORTHWHILE_BITS = 50e6;

  /** From here on, a burst takes about a millisecond to send, and is a tenth of the queue. */
  private static final long SLOWEST_BITS = 500_000_000;

  private static final int SHORTEST_QUEUE = 10 * MOST_SEGMENTS;

  static Offload plan(
      Scenario scenario,
      List<PlannedLink> links,
      List<PlannedEvent> events,
      LinkExtremes extremes) {
    if (!scenario.offload()
        || !forwardsBursts(scenario.control())
        || !needsBursts(scenario.flows())
        || runsOwnPrograms(scenario, events)
        || !extremes.allValues().allMatch(Offload::hasUsualMtu)) {
      return NONE;
    }
    Set<Integer> whole =
        links.stream()
            .filter(link -> extremes.values(link).allMatch(Offload::keepsMeaning))
            .map(PlannedLink::index)
            .collect(Collectors.toCollection(HashSet::new));
    scenario.captures().forEach(capture -> whole.remove(capture.link().index()));
    Set<String> hosts =
        scenario.nodes().stream()
            .filter(Node.Host.class::isInstance)
            .map(Node::name)
            .collect(Collectors.toSet());
    List<Integer> trunks =
        links.stream()
            .filter(link -> Collections.disjoint(hosts, link.endpoints()))
            .map(PlannedLink::index)
            .toList();
    boolean everywhere = whole.size() == links.size();
    if (!everywhere && Collections.disjoint(whole, trunks)) {
      return NONE;
    }
    return new Offload(
        Set.copyOf(whole),
        everywhere,
        scenario.control().channel().isInBand()
            && extremes.allValues().anyMatch(values -> values.controlLoss().value() > 0));
  }

  /** Whether these values do to a burst what they would do to its frames. */
  public static boolean keepsMeaning(Impairment values) {
    return values.loss().value() == 0
        && !values.burstLoss().losesPackets()
        && values.delay().isZero()
        && values.jitter().isZero()
        && !values.isRadio()
        && values.rate().bitsPerSecond() >= SLOWEST_BITS
        // With bursts a queue counts bytes, and would hold more small packets than were asked for.
        && values.queue().unit() != QueueSize.Unit.PACKETS
        && values.queuePackets() >= SHORTEST_QUEUE
        && hasUsualMtu(values);
  }

  /**
   * A burst is cut to whatever MTU it meets, so it would pass a link that its frames do not fit.
   */
  public static boolean hasUsualMtu(Impairment values) {
    return values.mtu() == MTU;
  }

  public boolean isOn() {
    return !links.isEmpty();
  }

  /**
   * How many segments a TCP sender hands over at once: 20 ms' worth where every link takes bursts,
   * up to two whole bursts, which is near iperf3's own choice. Zero where it must stay smooth.
   */
  public int segmentsPerWrite(PlannedFlow flow) {
    double seconds = Math.min(0.02, flow.length().toMillis() / 1000.0 / 100);
    long bits = Math.min(flow.rate().bitsPerSecond(), flow.peak().bitsPerSecond());
    return everywhere
        ? (int) Math.min(2 * MOST_SEGMENTS, bits * seconds / 8 / (SEGMENT_SIZE - TIMESTAMP_BYTES))
        : 0;
  }

  /**
   * Tunnels and labels cannot be segmented, telemetry counts packets, and others' controllers would
   * be handed bursts.
   */
  private static boolean forwardsBursts(Control control) {
    return control.controller().stream().allMatch(ControllerProgram.BuiltIn.class::isInstance)
        && control.mobileCore().isEmpty()
        && control.slices().isEmpty()
        && control.wan().isEmpty()
        && !control.hasTelemetry();
  }

  private static boolean needsBursts(List<Flow> flows) {
    List<Flow> tcp = flows.stream().filter(flow -> flow.type() == FlowType.TCP).toList();
    return flows.stream().allMatch(flow -> flow.gtp().teid() == null)
        && tcp.stream().allMatch(flow -> flow.size() == null)
        && tcp.stream()
                .mapToDouble(
                    flow -> Math.min(flow.rate().bitsPerSecond(), flow.peak().bitsPerSecond()))
                .sum()
            >= WORTHWHILE_BITS;
  }

  /** Their segments may have any size, which the switches would not keep. */
  private static boolean runsOwnPrograms(Scenario scenario, List<PlannedEvent> events) {
    return events.stream().anyMatch(event -> event.action() instanceof Action.Exec)
        || scenario.nodes().stream()
            .anyMatch(node -> node instanceof Node.Host host && host.application() != null);
  }
}
