package io.haulbed.orchestrator.lab.mobile;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.IpTap;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedTunnel;
import io.haulbed.orchestrator.plan.SessionStep;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.HostAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What lies beyond SoftMoW's ports, for the flows that have a bearer: the radio link of each
 * mobile, and the Internet behind the egress points. A flow's programs stay in their hosts and use
 * tun devices; their packets enter and leave the network, unchanged, at whichever host serves that
 * end.
 */
public final class RadioAccess implements TunLoop.Relay {
  private static final int SOURCE_OFFSET = 12;
  private static final int DESTINATION_OFFSET = 16;
  private static final int MOST_BUFFERED = 10_000;
  private static final String DEVICE = "eth0";

  /** One end of a flow. */
  private static final class End {
    final int tun;

    /** Its address if it is on the Internet, where any egress point reaches it. */
    final @Nullable HostAddress internet;

    final List<byte[]> buffered = new ArrayList<>();
    @Nullable String at;
    @Nullable String expectedAt;
    long delayNanos;
    long diverted;

    End(int tun, @Nullable HostAddress internet) {
      this.tun = tun;
      this.internet = internet;
    }
  }

  private record Later(long nanos, long order, Runnable task) {}

  private final CellularWan wan;
  private final TunLoop loop;
  private final Function<String, NetworkNamespace> namespaces;
  private final Map<Integer, End> ends = new HashMap<>();
  private final Map<String, IpTap> taps = new HashMap<>();
  private final Map<Integer, String> hostsBySocket = new HashMap<>();
  private final Queue<Later> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Later::nanos).thenComparingLong(Later::order));
  private final ByteBuffer packet = ByteBuffer.allocateDirect(TunLoop.LARGEST_PACKET);
  private final long packetAddress = TunLoop.addressOf(packet);
  private long order;

  public RadioAccess(CellularWan wan, Function<String, NetworkNamespace> namespaces) {
    this.wan = wan;
    this.namespaces = namespaces;
    loop = new TunLoop("the bearers' relay", "bearer0", namespaces, this);
  }

  public TunLoop loop() {
    return loop;
  }

  /** Makes the devices and sockets, and starts to relay. */
  public void open(Plan plan, Consumer<LabException> onFailure) {
    List<PlannedFlow> flows =
        plan.flows().stream().filter(flow -> flow.bearer().isPresent()).toList();
    loop.addDevices(flows);
    for (PlannedFlow flow : flows) {
      PlannedTunnel inner = requireNonNull(flow.tunnel());
      ends.put(TunLoop.bits(inner.fromIp()), new End(loop.tun(flow.from()), null));
      ends.put(
          TunLoop.bits(inner.toIp()),
          new End(loop.tun(flow.to()), flow.bearer().orElseThrow().address()));
    }
    Set<String> linked =
        plan.links().stream()
            .flatMap(link -> link.endpoints().stream())
            .collect(Collectors.toSet());
    Stream.concat(
            plan.sessions().stream()
                .filter(SessionStep::isOfBearer)
                .flatMap(step -> Stream.of(step.cell().name(), step.core().name())),
            wan.routes().stream().map(CellularWan.Route::host))
        .distinct()
        .filter(linked::contains)
        .forEach(
            host -> {
              // The host's own stack must not take these packets too, and has no way back by this
              // device.
              namespaces.apply(host).setIfPresent("ipv4/conf/" + DEVICE + "/rp_filter", "1");
              IpTap tap =
                  new IpTap(
                      namespaces.apply(host),
                      DEVICE,
                      PlannedTunnel.INNER_NETWORK.bits() >>> Short.SIZE);
              taps.put(host, tap);
              hostsBySocket.put(tap.fd(), host);
              loop.watch(tap.fd());
            });
    loop.start(onFailure);
  }

  /** Has a base station keep what comes for a mobile that is on its way there. */
  synchronized void expect(PlannedFlow flow, @Nullable String station) {
    End mobile = mobile(flow);
    mobile.expectedAt = station;
    if (station == null) {
      mobile.buffered.clear();
    }
  }

  /** Puts a flow's mobile at a base station, and its other end behind a host. */
  synchronized void attach(PlannedFlow flow, String station, String far) {
    End mobile = mobile(flow);
    mobile.at = station;
    mobile.expectedAt = null;
    if (!loop.isClosed()) {
      mobile.buffered.forEach(bytes -> Libc.write(mobile.tun, restore(bytes), bytes.length));
    }
    mobile.buffered.clear();
    moveTo(requireNonNull(ends.get(TunLoop.bits(flow.targetIp()))), far);
  }

  /** How many packets base stations have sent back, because the mobile had left. */
  synchronized long diverted(PlannedFlow flow) {
    return mobile(flow).diverted;
  }

  @Override
  public synchronized boolean readTun(int tun) {
    long size = Libc.read(tun, packetAddress, packet.capacity());
    End from = size > DESTINATION_OFFSET ? ends.get(packet.getInt(SOURCE_OFFSET)) : null;
    if (from != null && from.at != null) {
      IpTap tap = requireNonNull(taps.get(from.at));
      cross(from, size, address -> tap.send(address, size));
    }
    return size > 0;
  }

  @Override
  public synchronized boolean readSocket(int socket) {
    long size = Libc.read(socket, packetAddress, packet.capacity());
    End to = size > DESTINATION_OFFSET ? ends.get(packet.getInt(DESTINATION_OFFSET)) : null;
    String host = requireNonNull(hostsBySocket.get(socket));
    if (to == null || (wan.isMiddlebox(host) && !host.equals(to.at))) {
      return size > 0;
    }
    if (to.internet != null) {
      moveTo(to, host);
    }
    if (host.equals(to.at)) {
      cross(to, size, address -> Libc.write(to.tun, address, size));
    } else if (!host.equals(to.expectedAt)) {
      to.diverted++;
      requireNonNull(taps.get(host)).send(packetAddress, size);
    } else if (to.buffered.size() < MOST_BUFFERED) {
      to.buffered.add(copy(size));
    }
    return true;
  }

  @Override
  public synchronized long catchUp() {
    while (!waiting.isEmpty() && waiting.element().nanos() <= System.nanoTime()) {
      waiting.remove().task().run();
    }
    return waiting.isEmpty()
        ? TunLoop.IDLE_NANOS
        : Math.max(0, Math.min(TunLoop.IDLE_NANOS, waiting.element().nanos() - System.nanoTime()));
  }

  @Override
  public synchronized void release() {
    taps.values().forEach(tap -> Libc.close(tap.fd()));
  }

  private void moveTo(End end, String host) {
    if (!host.equals(end.at)) {
      end.at = host;
      end.delayNanos =
          Optional.ofNullable(end.internet)
              .flatMap(address -> wan.route(host, address))
              .map(route -> route.latency().toNanos())
              .orElse(0L);
    }
  }

  /** Passes the packet on after the external latency of its end. */
  private void cross(End end, long size, LongConsumer delivery) {
    if (end.delayNanos == 0) {
      delivery.accept(packetAddress);
    } else {
      byte[] bytes = copy(size);
      waiting.add(
          new Later(
              System.nanoTime() + end.delayNanos, order++, () -> delivery.accept(restore(bytes))));
    }
  }

  private byte[] copy(long size) {
    byte[] bytes = new byte[(int) size];
    packet.get(0, bytes);
    return bytes;
  }

  private long restore(byte[] bytes) {
    packet.put(0, bytes);
    return packetAddress;
  }

  private End mobile(PlannedFlow flow) {
    return requireNonNull(ends.get(TunLoop.bits(requireNonNull(flow.tunnel()).fromIp())));
  }
}
