package io.haulbed.controller.meshview;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mesh.MeshFlow;
import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.mesh.Traffic;
import io.haulbed.controller.routing.Hop;
import io.haulbed.controller.routing.Paths;
import io.haulbed.controller.telemetry.FlowLoad;
import io.haulbed.controller.telemetry.NodeState;
import io.haulbed.controller.telemetry.PortState;
import io.haulbed.controller.telemetry.RadioPort;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Joins the discovered links and the agents' reports into the mesh model. */
public final class MeshView {
  /** Wi-Fi's lowest rate. A driver reports 0 until it has sent to the neighbour. */
  private static final double LEAST_PHY_RATE = 1e6;

  /** A link that may be a radio's. One that has just come in range is at its slowest. */
  private static final MeshLink.Air UNREPORTED = new MeshLink.Air(0, LEAST_PHY_RATE, 0);

  private static final long NOT_YET = Long.MAX_VALUE;

  private final LongSupplier clock;
  private final Topology topology;
  private final Telemetry telemetry;
  private final Function<List<MeshLink>, PathSearch> searches;

  /**
   * Never forgotten, or a link would turn into a wire, free of cost, when its agent fell silent.
   */
  private final Map<SwitchPort, RadioPort> radioPorts = new HashMap<>();

  /**
   * The ports that agents have seen only without a carrier, which does not show whether they are
   * wired, and since when each has had one.
   */
  private final Map<SwitchPort, Long> unseen = new HashMap<>();

  private @Nullable PathSearch search;
  private long linkChanges;

  public MeshView(
      Topology topology,
      Telemetry telemetry,
      Function<List<MeshLink>, PathSearch> searches,
      LongSupplier clock) {
    this.clock = clock;
    this.topology = topology;
    this.telemetry = telemetry;
    this.searches = searches;
  }

  /** Takes in the latest reports. */
  public void refresh() {
    topology.switches().forEach(dpid -> telemetry.of(dpid).ifPresent(this::noteUnseenPorts));
    List<MeshLink> links = new ArrayList<>();
    for (Link link : topology.links()) {
      links.add(
          new MeshLink(
              link.source().dpid(), link.source().number(), link.target().dpid(), air(link)));
    }
    search = searches.apply(links);
    linkChanges = topology.linkChanges();
  }

  /** Over the links as they are now, with the reports as of the last refresh or later. */
  public PathSearch search() {
    if (search == null || linkChanges != topology.linkChanges()) {
      refresh();
    }
    return requireNonNull(search);
  }

  /**
   * A flow with the load that the first reporting switch on its path has counted; empty if the path
   * does not hold.
   *
   * @param cookies gives the cookie of the flow's rule at each hop
   */
  public <K> Optional<MeshFlow<K>> flow(K key, List<Hop> path, IntToLongFunction cookies) {
    if (path.isEmpty()) {
      return Optional.empty();
    }
    int[] ports = new int[path.size() - 1];
    Arrays.setAll(ports, hop -> path.get(hop).outPort());
    return search()
        .model()
        .path(path.get(0).in().dpid(), ports)
        .map(found -> new MeshFlow<>(key, found, traffic(path, cookies)));
  }

  /** The rules' view of a path in the present model. */
  public List<Hop> hops(MeshPath path, SwitchPort from, SwitchPort to) {
    return Paths.over(links(path), from, to);
  }

  public List<Link> links(MeshPath path) {
    return path.links().stream()
        .map(link -> requireNonNull(topology.linkFrom(new SwitchPort(link.origin(), link.port()))))
        .toList();
  }

  /** Writes a path's {@code dpids} and {@code channels} into a journal entry. */
  public void writePath(JsonGenerator json, String prefix, List<Hop> path) throws IOException {
    Journal.writeDpids(json, prefix + "dpids", Paths.dpids(path));
    json.writeArrayFieldStart(prefix + "channels");
    for (int hop = 0; hop < path.size() - 1; hop++) {
      json.writeObject(channel(path.get(hop).out()));
    }
    json.writeEndArray();
  }

  /** Null for a wired port. */
  private @Nullable Integer channel(SwitchPort port) {
    RadioPort radio = radioPorts.get(port);
    return radio == null ? null : radio.channel();
  }

  private Traffic traffic(List<Hop> path, IntToLongFunction cookies) {
    for (int hop = 0; hop < path.size(); hop++) {
      Optional<NodeState> state = telemetry.of(path.get(hop).in().dpid());
      FlowLoad load = state.isEmpty() ? null : state.get().flows().get(cookies.applyAsLong(hop));
      if (load != null) {
        return new Traffic(load.bitsPerSecond(), load.packetsPerSecond());
      }
    }
    return Traffic.NONE;
  }

  private void noteUnseenPorts(NodeState state) {
    for (int number : state.ports().keySet()) {
      SwitchPort port = new SwitchPort(state.dpid(), number);
      if (topology.isLive(port)) {
        unseen.replace(port, NOT_YET, clock.getAsLong());
        unseen.computeIfPresent(port, (any, since) -> state.nanos() > since ? null : since);
      } else if (!topology.isTrunk(port) || unseen.containsKey(port)) {
        unseen.put(port, NOT_YET);
      }
    }
  }

  /** Where the origin reports nothing, the receiver's view of the link stands in. */
  private MeshLink.@Nullable Air air(Link link) {
    reported(link.source())
        .or(() -> reported(link.target()).map(MeshView::mirrored))
        .ifPresent(radio -> radioPorts.put(link.source(), radio));
    RadioPort radio = radioPorts.get(link.source());
    if (radio == null) {
      return unseen.containsKey(link.source()) ? UNREPORTED : null;
    }
    double utilization =
        occupancy(link.source(), radio).or(() -> occupancy(link.target(), radio)).orElse(0.0);
    return new MeshLink.Air(
        radio.channel(), Math.max(LEAST_PHY_RATE, radio.txPhyRate()), utilization);
  }

  private Optional<RadioPort> reported(SwitchPort port) {
    return telemetry
        .of(port.dpid())
        .map(state -> state.ports().get(port.number()))
        .flatMap(PortState::radio);
  }

  private Optional<Double> occupancy(SwitchPort port, RadioPort radio) {
    return telemetry.of(port.dpid()).map(state -> state.occupancy().get(radio.channel()));
  }

  private static RadioPort mirrored(RadioPort far) {
    return new RadioPort(far.channel(), far.signalDbm(), far.rxPhyRate(), far.txPhyRate());
  }
}
