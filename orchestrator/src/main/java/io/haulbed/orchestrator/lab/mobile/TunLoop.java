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
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedTunnel;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The tun devices that some flows' programs send into, and the thread that relays their packets.
 */
public final class TunLoop implements AutoCloseable {
  static final int LARGEST_PACKET = 65_536;
  static final long IDLE_NANOS = 500_000_000;
  private static final int BATCH = 32;

  /** What the thread does. Reading gives false once there is nothing left. */
  interface Relay {
    boolean readTun(int tun);

    boolean readSocket(int socket);

    /** Does what is due, and returns for how long the thread may then sleep. */
    default long catchUp() {
      return IDLE_NANOS;
    }

    /** Closes the sockets. */
    void release();
  }

  private final String title;
  private final Relay relay;
  private final String device;
  private final Function<String, NetworkNamespace> namespaces;
  private final Map<String, Integer> tuns = new HashMap<>();
  private final Poller poller = new Poller();
  private volatile String thread = "none";
  private volatile boolean closed;
  private volatile boolean started;

  TunLoop(String title, String device, Function<String, NetworkNamespace> namespaces, Relay relay) {
    this.relay = relay;
    this.title = title;
    this.device = device;
    this.namespaces = namespaces;
  }

  static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }

  static int bits(String ip) {
    return ByteBuffer.wrap(UdpSocket.address(ip, 0)).getInt(4);
  }

  /** Gives both hosts of each flow its inner addresses. */
  void addDevices(List<PlannedFlow> flows) {
    Map<String, List<String>> commands = new LinkedHashMap<>();
    for (PlannedFlow flow : flows) {
      PlannedTunnel tunnel = requireNonNull(flow.tunnel());
      addAddress(commands, flow.from(), tunnel.fromIp(), tunnel.toIp(), tunnel.mtu());
      addAddress(commands, flow.to(), tunnel.toIp(), tunnel.fromIp(), tunnel.mtu());
    }
    Threads.forEach(
        List.copyOf(commands.keySet()),
        host -> namespaces.apply(host).ip(requireNonNull(commands.get(host))));
  }

  int tun(PlannedHost host) {
    return requireNonNull(tuns.get(host.name()));
  }

  void watch(int socket) {
    poller.add(socket, socket);
  }

  void start(Consumer<LabException> onFailure) {
    started = true;
    Threads.start("relay-" + device, () -> run(onFailure));
  }

  boolean isClosed() {
    return closed;
  }

  public String title() {
    return title;
  }

  public Duration cpuTime() {
    return Proc.cpuTime(thread);
  }

  /** The packets that programs sent, and that it did not read in time. */
  public long overflows() {
    return tuns.keySet().stream()
        .map(host -> DeviceCounters.of(namespaces.apply(host)).get(device))
        .filter(Objects::nonNull)
        .mapToLong(DeviceCounters::sendDrops)
        .sum();
  }

  private void addAddress(
      Map<String, List<String>> commands, PlannedHost host, String own, String peer, int mtu) {
    commands
        .computeIfAbsent(
            host.name(),
            name -> {
              int fd = Tap.createTun(namespaces.apply(name), device);
              tuns.put(name, fd);
              poller.add(fd, -fd);
              return new ArrayList<>(
                  List.of("link set dev " + device + " mtu " + mtu + " txqueuelen 5000 up"));
            })
        .addAll(
            List.of(
                "address add " + own + "/32 dev " + device,
                "route add " + peer + "/32 dev " + device + " src " + own + " congctl cubic"));
  }

  private void run(Consumer<LabException> onFailure) {
    thread = Proc.thread();
    Scheduling.makePrompt();
    try {
      while (!closed) {
        int ready = poller.await(relay.catchUp());
        for (int i = 0; i < ready; i++) {
          int key = poller.readyKey(i);
          int relayed = 0;
          while (relayed < BATCH && (key < 0 ? relay.readTun(-key) : relay.readSocket(key))) {
            relayed++;
          }
        }
      }
    } catch (RuntimeException e) {
      onFailure.accept(new LabException(title + " failed: " + e.getMessage(), e));
    } finally {
      release();
    }
  }

  private void release() {
    closed = true;
    poller.close();
    relay.release();
    tuns.values().forEach(Libc::close);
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
