package io.haulbed.orchestrator.lab.mobile;

import static io.haulbed.orchestrator.lab.mobile.TunLoop.LARGEST_PACKET;
import static io.haulbed.orchestrator.lab.mobile.TunLoop.addressOf;
import static io.haulbed.orchestrator.lab.mobile.TunLoop.bits;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.UdpSocket;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedTunnel;
import io.haulbed.orchestrator.plan.SessionStep;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Wraps and unwraps the packets of tunnelled flows, which few kernels can do. A flow's programs
 * send into a tun device of their host, and the GTP-U packets leave from a socket of the host that
 * the tunnel ends at. After a handover those are two different hosts.
 */
public final class TunnelEnds implements TunLoop.Relay {
  private static final int IP_DESTINATION_OFFSET = 16;

  private record Receiver(int socket, long teid) {}

  @SuppressWarnings("ArrayRecordComponent") // It is passed to the kernel, and never compared.
  private record Way(UdpSocket socket, byte[] peer, long teid) {}

  private final Function<String, NetworkNamespace> namespaces;
  private final Map<String, UdpSocket> sockets = new HashMap<>();
  private final TunLoop loop;

  /** By the inner destination address. */
  private final Map<Integer, Way> ways = new ConcurrentHashMap<>();

  private final Map<Receiver, Integer> deliveries = new ConcurrentHashMap<>();
  private final Map<Receiver, Runnable> awaitedProbes = new ConcurrentHashMap<>();

  private final ByteBuffer packet = ByteBuffer.allocateDirect(GtpU.HEADER_BYTES + LARGEST_PACKET);
  private final ByteBuffer probe =
      ByteBuffer.allocateDirect(GtpU.HEADER_BYTES + GtpU.probe().length)
          .put(GtpU.HEADER_BYTES, GtpU.probe());
  private final long packetAddress = addressOf(packet);

  public TunnelEnds(Function<String, NetworkNamespace> namespaces) {
    this.namespaces = namespaces;
    loop = new TunLoop("the GTP-U relay", "ue0", namespaces, this);
  }

  /** Makes the devices and sockets, and starts to relay. */
  public void open(Plan plan, Consumer<LabException> onFailure) {
    loop.addDevices(
        plan.flows().stream()
            .filter(flow -> flow.tunnel() != null && flow.bearer().isEmpty())
            .toList());
    plan.sessions().stream()
        .filter(step -> !step.isOfBearer())
        .flatMap(step -> Stream.of(step.cell(), step.core()))
        .distinct()
        .forEach(
            host -> {
              UdpSocket socket =
                  UdpSocket.bind(namespaces.apply(host.name()), host.ip(), GtpU.PORT);
              sockets.put(host.name(), socket);
              loop.watch(socket.fd());
            });
    loop.start(onFailure);
  }

  /**
   * Sends a flow's packets between the step's hosts. Those under way to earlier ends still arrive.
   */
  void connect(PlannedFlow flow, SessionStep step) {
    PlannedTunnel tunnel = requireNonNull(flow.tunnel());
    deliveries.put(receiver(step.core(), step.uplinkTeid()), loop.tun(flow.to()));
    deliveries.put(receiver(step.cell(), step.downlinkTeid()), loop.tun(flow.from()));
    ways.put(bits(tunnel.toIp()), way(step.cell(), step.core(), step.uplinkTeid()));
    ways.put(bits(tunnel.fromIp()), way(step.core(), step.cell(), step.downlinkTeid()));
  }

  /** Sends one packet up and, once that has arrived, one down. */
  void probe(SessionStep step, Runnable bothArrived) {
    sendProbe(
        step.cell(),
        step.core(),
        step.uplinkTeid(),
        () -> sendProbe(step.core(), step.cell(), step.downlinkTeid(), bothArrived));
  }

  public TunLoop loop() {
    return loop;
  }

  public Set<String> hosts() {
    return Set.copyOf(sockets.keySet());
  }

  private synchronized void sendProbe(
      PlannedHost from, PlannedHost to, long teid, Runnable arrived) {
    if (!loop.isClosed()) {
      awaitedProbes.put(receiver(to, teid), arrived);
      GtpU.writeHeader(probe, teid, probe.capacity() - GtpU.HEADER_BYTES);
      Way way = way(from, to, teid);
      way.socket().send(addressOf(probe), probe.capacity(), way.peer());
    }
  }

  @Override
  public boolean readTun(int tun) {
    long bytes = Libc.read(tun, packetAddress + GtpU.HEADER_BYTES, LARGEST_PACKET);
    Way way = bytes > 0 ? ways.get(packet.getInt(GtpU.HEADER_BYTES + IP_DESTINATION_OFFSET)) : null;
    if (way != null) {
      GtpU.writeHeader(packet, way.teid(), (int) bytes);
      way.socket().send(packetAddress, GtpU.HEADER_BYTES + bytes, way.peer());
    }
    return bytes > 0;
  }

  @Override
  public boolean readSocket(int socket) {
    long bytes = Libc.read(socket, packetAddress, packet.capacity());
    Receiver receiver = new Receiver(socket, GtpU.teid(packet, bytes));
    Integer tun = deliveries.get(receiver);
    if (tun != null) {
      Libc.write(tun, packetAddress + GtpU.HEADER_BYTES, bytes - GtpU.HEADER_BYTES);
    } else if (bytes > 0) {
      Optional.ofNullable(awaitedProbes.remove(receiver)).ifPresent(Runnable::run);
    }
    return bytes >= 0;
  }

  private Receiver receiver(PlannedHost host, long teid) {
    return new Receiver(requireNonNull(sockets.get(host.name())).fd(), teid);
  }

  private Way way(PlannedHost from, PlannedHost to, long teid) {
    return new Way(
        requireNonNull(sockets.get(from.name())), UdpSocket.address(to.ip(), GtpU.PORT), teid);
  }

  @Override
  public synchronized void release() {
    sockets.values().forEach(socket -> Libc.close(socket.fd()));
  }
}
