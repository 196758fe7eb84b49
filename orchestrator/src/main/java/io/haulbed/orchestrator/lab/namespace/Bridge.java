package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.DeviceCounters;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;

/** One switch's bridge in its {@link SwitchDaemons}. */
final class Bridge {
  private final Holder holder;
  private final Supervisor supervisor;
  private final PlannedSwitch node;
  private final SwitchPorts ports;
  private final Placement placement;
  private final SwitchDaemons daemons;
  private final boolean twins;
  private final Path folder;

  /** How it was last told to connect, which a bridge that is made again needs too. */
  private volatile List<String> connection;

  private CompletableFuture<?> lastChange = CompletableFuture.completedFuture(true);

  Bridge(BuildSite site, PlannedSwitch node, SwitchPorts ports, SwitchDaemons daemons) {
    holder = site.holder();
    supervisor = site.supervisor();
    placement = site.placement();
    twins = site.plan().control().hasHybridNodes();
    this.node = node;
    this.ports = ports;
    this.daemons = daemons;
    folder = SwitchDaemons.folderOf(node);
    // A bridge empties its tables when it gets its first controller, so until then it has one that
    // nobody uses.
    connection =
        List.of(
            "set-controller "
                + node.bridge()
                + " punix:"
                + folder.resolve(node.bridge() + ".unused"),
            "set Controller " + node.bridge() + " type=primary");
  }

  String name() {
    return node.name();
  }

  SwitchDaemons daemons() {
    return daemons;
  }

  int portCount() {
    return ports.all().size();
  }

  /** The steps of ovs-vsctl that make the bridge, or complete the backend's. */
  List<String> creation() {
    List<String> steps = new ArrayList<>();
    steps.add("--may-exist add-br " + node.bridge());
    // ovs-ofctl speaks 1.0 unless told otherwise; a controller gets the highest version that it
    // offers.
    steps.add(
        "set Bridge "
            + node.bridge()
            + " fail_mode=secure protocols=OpenFlow10,OpenFlow13"
            + " datapath_type="
            + (daemons.hasKernelDatapath() ? "system" : "netdev")
            + " other_config:datapath-id="
            + HexFormat.of().toHexDigits(node.datapathId()));
    steps.addAll(connection);
    for (Endpoint port : ports.all()) {
      if (twins) {
        String twin = SwitchPorts.twinDevice(port);
        steps.add("add-port " + node.bridge() + " " + twin);
        steps.add(
            "set Interface "
                + twin
                + " type=internal mac=\""
                + Cabling.SHARED_MAC
                + "\" mtu_request="
                + ports.mtus().get(port)
                + " ofport_request="
                + (SwitchPorts.TWIN_OFFSET + port.port()));
      }
      String device = placement.device(port);
      steps.add("--may-exist add-port " + node.bridge() + " " + device);
      steps.add("set Interface " + device + " ofport_request=" + port.port());
    }
    steps.addAll(BfdSetup.steps(ports));
    return steps;
  }

  /**
   * Chooses its controllers, and returns the steps for that. A connection outlasts its record, if
   * another with the same target takes its place.
   *
   * @param eager whether it tries again every second; Open vSwitch applies that only to a
   *     connection that is up
   */
  List<String> connectTo(List<Integer> controllerPorts, boolean eager) {
    List<String> steps = new ArrayList<>();
    StringJoiner records = new StringJoiner(",");
    for (int port : controllerPorts) {
      String record = "@c" + Long.toHexString(node.datapathId()) + "_" + port;
      records.add(record);
      steps.add(
          "--id="
              + record
              + " create Controller target=\"tcp:"
              + PlannedSwitch.CONTROLLER_IP
              + ":"
              + port
              + "\" connection_mode=out-of-band"
              + (eager ? " max_backoff=1000" : ""));
    }
    steps.add("set Bridge " + node.bridge() + " controller=" + records);
    connection = steps;
    return steps;
  }

  /** Where the node's agent can speak OpenFlow to the bridge, once it is admitted. */
  Path agentSocket() {
    return folder.resolve(node.bridge() + ".agent");
  }

  void admitAgent() {
    try {
      Files.createSymbolicLink(holder.outside(agentSocket()), Path.of(node.bridge() + ".mgmt"));
    } catch (IOException e) {
      throw new LabException("cannot link the socket of switch " + name() + ": " + e, e);
    }
  }

  /** The database holds an internal port's MTU; the daemon would undo a change made beside it. */
  void resizeTwin(Endpoint port, int mtu) {
    if (twins) {
      daemons.configure(
          List.of("set Interface " + SwitchPorts.twinDevice(port) + " mtu_request=" + mtu));
    }
  }

  /** The frames from the node's router that the daemon did not read in time. */
  long twinDrops() {
    Map<String, DeviceCounters> devices =
        twins ? DeviceCounters.of(holder.network(name())) : Map.of();
    return ports.all().stream()
        .map(port -> devices.get(SwitchPorts.twinDevice(port)))
        .filter(Objects::nonNull)
        .mapToLong(DeviceCounters::sendDrops)
        .sum();
  }

  SwitchTracer tracer(String destinationMac) {
    return new SwitchTracer(holder.outside(folder), node.bridge(), destinationMac);
  }

  /** A shared daemon must live on, so it only loses the bridge. */
  void stop() {
    if (daemons.isShared()) {
      inTurn(() -> daemons.configure(List.of("del-br " + node.bridge())));
    } else {
      daemons.kill();
    }
  }

  /** Starts the stopped switch with empty flow tables, without waiting for it. */
  void restart() {
    if (daemons.isShared()) {
      inTurn(() -> daemons.configure(creation()));
    } else {
      daemons.restart();
    }
    inTurn(() -> Waiting.until(Duration.ofSeconds(10), () -> daemons.enlargeBuffers(portCount())));
  }

  private synchronized void inTurn(Runnable change) {
    lastChange =
        lastChange.thenRunAsync(
            () -> {
              try {
                change.run();
              } catch (LabException e) {
                supervisor.fail(e);
              }
            },
            task -> Threads.start("bridge-" + name(), task));
  }
}
