package io.haulbed.orchestrator.lab.mobile;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.DeviceCounters;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Poller;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.lab.linux.Tap;
import io.haulbed.orchestrator.lab.linux.UdpSocket;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedTunnel;
import io.haulbed.orchestrator.plan.SessionStep;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
public final class TunnelEnds implements AutoCloseable {
  public static final String TITLE = "the GTP-U relay";

  private static final String DEVICE = "ue0";
  private static final int LARGEST_PACKET = 65_536;
  private static final int IP_DESTINATION_OFFSET = 16;
  private static final int BATCH = 32;
  private static final long IDLE_NANOS = 500_000_000;

  private record Receiver(int socket, long teid) {}

  @SuppressWarnings("ArrayRecordComponent") // It is passed to the kernel, and never compared.
  private record Way(UdpSocket socket, byte[] peer, long teid) {}

  private final Function<String, NetworkNamespace> namespaces;
  private final Map<String, UdpSocket> sockets = new HashMap<>();
  private final Map<String, Integer> tuns = new HashMap<>();

  /** By the inner destination address. */
  private final Map<Integer, Way> ways = new ConcurrentHashMap<>();

  private final Map<Receiver, Integer> deliveries = new ConcurrentHashMap<>();
  private final Map<Receiver, Runnable> awaitedProbes = new ConcurrentHashMap<>();
  private final Poller poller = new Poller();
  private final ByteBuffer packet = ByteBuffer.allocateDirect(GtpU.HEADER_BYTES + LARGEST_PACKET);
  private final ByteBuffer probe =
      ByteBuffer.allocateDirect(GtpU.HEADER_BYTES + GtpU.probe().length)
          .put(GtpU.HEADER_BYTES, GtpU.probe());
  private final long packetAddress = addressOf(packet);
  private volatile String thread = "none";
  private volatile boolean closed;
  private volatile boolean started;

  public TunnelEnds(Function<String, NetworkNamespace> namespaces) {
    this.namespaces = namespaces;
  }

  /** Makes the devices and sockets, and starts to relay. */
  public void open(Plan plan, Consumer<LabException> onFailure) {
    Map<String, List<String>> commands = new LinkedHashMap<>();
    for (PlannedFlow flow : plan.flows()) {
      PlannedTunnel tunnel = flow.tunnel();
      if (tunnel != null) {
        addAddress(commands, flow.from(), tunnel.fromIp(), tunnel.toIp(), tunnel.mtu());
        addAddress(commands, flow.to(), tunnel.toIp(), tunnel.fromIp(), tunnel.mtu());
      }
    }
    Threads.forEach(
        List.copyOf(commands.keySet()),
        host -> namespaces.apply(host).ip(requireNonNull(commands.get(host))));
    plan.sessions().stream()
        .flatMap(step -> Stream.of(step.cell(), step.core()))
        .distinct()
        .forEach(
            host -> {
              UdpSocket socket =
                  UdpSocket.bind(namespaces.apply(host.name()), host.ip(), GtpU.PORT);
              sockets.put(host.name(), socket);
              poller.add(socket.fd(), socket.fd());
            });
    started = true;
    Threads.start("gtp-u", () -> run(onFailure));
  }

  /**
   * Sends a flow's packets between the step's hosts. Those under way to earlier ends still arrive.
   */
  void connect(PlannedFlow flow, SessionStep step) {
    PlannedTunnel tunnel = requireNonNull(flow.tunnel());
    deliveries.put(
        receiver(step.core(), step.uplinkTeid()), requireNonNull(tuns.get(flow.to().name())));
    deliveries.put(
        receiver(step.cell(), step.downlinkTeid()), requireNonNull(tuns.get(flow.from().name())));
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

  public Duration cpuTime() {
    return Proc.cpuTime(thread);
  }

  /** The packets that programs sent, and that it did not read in time. */
  public long overflows() {
    return tuns.keySet().stream()
        .map(host -> DeviceCounters.of(namespaces.apply(host)).get(DEVICE))
        .filter(Objects::nonNull)
        .mapToLong(DeviceCounters::sendDrops)
        .sum();
  }

  public Set<String> hosts() {
    return Set.copyOf(sockets.keySet());
  }

  private void addAddress(
      Map<String, List<String>> commands, PlannedHost host, String own, String peer, int mtu) {
    commands
        .computeIfAbsent(
            host.name(),
            name -> {
              int fd = Tap.createTun(namespaces.apply(name), DEVICE);
              tuns.put(name, fd);
              poller.add(fd, -fd);
              return new ArrayList<>(
                  List.of("link set dev " + DEVICE + " mtu " + mtu + " txqueuelen 5000 up"));
            })
        .addAll(
            List.of(
                "address add " + own + "/32 dev " + DEVICE,
                "route add " + peer + "/32 dev " + DEVICE + " src " + own + " congctl cubic"));
  }

  private synchronized void sendProbe(
      PlannedHost from, PlannedHost to, long teid, Runnable arrived) {
    if (!closed) {
      awaitedProbes.put(receiver(to, teid), arrived);
      GtpU.writeHeader(probe, teid, probe.capacity() - GtpU.HEADER_BYTES);
      Way way = way(from, to, teid);
      way.socket().send(addressOf(probe), probe.capacity(), way.peer());
    }
  }

  private void run(Consumer<LabException> onFailure) {
    thread = Proc.thread();
    Scheduling.makePrompt();
    try {
      while (!closed) {
        int ready = poller.await(IDLE_NANOS);
        for (int i = 0; i < ready; i++) {
          int key = poller.readyKey(i);
          int relayed = 0;
          while (relayed < BATCH && (key < 0 ? wrap(-key) : unwrap(key))) {
            relayed++;
          }
        }
      }
    } catch (RuntimeException e) {
      onFailure.accept(new LabException(TITLE + " failed: " + e.getMessage(), e));
    } finally {
      release();
    }
  }

  private boolean wrap(int tun) {
    long bytes = Libc.read(tun, packetAddress + GtpU.HEADER_BYTES, LARGEST_PACKET);
    Way way = bytes > 0 ? ways.get(packet.getInt(GtpU.HEADER_BYTES + IP_DESTINATION_OFFSET)) : null;
    if (way != null) {
      GtpU.writeHeader(packet, way.teid(), (int) bytes);
      way.socket().send(packetAddress, GtpU.HEADER_BYTES + bytes, way.peer());
    }
    return bytes > 0;
  }

  private boolean unwrap(int socket) {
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

  private static int bits(String ip) {
    return ByteBuffer.wrap(UdpSocket.address(ip, 0)).getInt(4);
  }

  private static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }

  private synchronized void release() {
    closed = true;
    poller.close();
    tuns.values().forEach(Libc::close);
    sockets.values().forEach(socket -> Libc.close(socket.fd()));
  }

  @Override
  public void close() {
    if (started) {
      closed = true;
      poller.wake();
    } else {
      release();
    }
  }
}
