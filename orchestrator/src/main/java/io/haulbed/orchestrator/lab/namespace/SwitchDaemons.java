package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.DeviceCounters;
import io.haulbed.orchestrator.lab.linux.PacketSockets;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.Scheduling;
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
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One switch's private ovsdb-server and ovs-vswitchd. */
final class SwitchDaemons {
  private static final Duration START_LIMIT = Duration.ofSeconds(60);
  private static final Path EMPTY_DATABASE = Holder.FOLDER.resolve("empty.db");

  private final Holder holder;
  private final Supervisor supervisor;
  private final PlannedSwitch node;
  private final SwitchPorts ports;
  private final boolean twins;
  private final boolean kernelDatapath;
  private final Path folder;
  private volatile @Nullable LabProcess vswitchd;

  SwitchDaemons(
      Holder holder,
      Supervisor supervisor,
      PlannedSwitch node,
      SwitchPorts ports,
      boolean twins,
      boolean kernelDatapath) {
    this.holder = holder;
    this.supervisor = supervisor;
    this.node = node;
    this.ports = ports;
    this.twins = twins;
    this.kernelDatapath = kernelDatapath;
    folder = folderOf(node);
  }

  /** Named by number, because a socket's path has room for only 107 bytes. */
  static Path folderOf(PlannedSwitch node) {
    return Holder.FOLDER.resolve("ovs-" + Long.toHexString(node.datapathId()));
  }

  /** Creates the database that every switch starts from a copy of. */
  static void createEmptyDatabase(Holder holder) {
    holder.run(List.of("ovsdb-tool", "create", EMPTY_DATABASE.toString()), "");
  }

  String name() {
    return node.name();
  }

  /** Points Open vSwitch's own tools at this switch. */
  Map<String, String> environment() {
    return Map.of("OVS_RUNDIR", folder.toString(), "OVS_DBDIR", folder.toString());
  }

  void launch() {
    try {
      Files.createDirectory(holder.outside(folder));
      Files.copy(holder.outside(EMPTY_DATABASE), holder.outside(folder.resolve("conf.db")));
    } catch (IOException e) {
      throw new LabException(
          "cannot create the database of switch " + name() + ": " + e.getMessage(), e);
    }
    start(
        "ovsdb-server",
        List.of("ovsdb-server", "conf.db", "--remote=punix:" + folder.resolve("db.sock")));
    // ovs-vswitchd would wait a second before it tried again.
    supervisor.await(
        START_LIMIT,
        "ovsdb-server of " + name(),
        () -> Files.exists(holder.outside(folder.resolve("db.sock"))));
    startVswitchd();
  }

  /**
   * Makes the bridge in one transaction, or completes the backend's. Given ports, it also connects
   * to the controllers there.
   */
  void createBridge(List<Integer> reachableControllers) {
    List<String> steps = new ArrayList<>();

    steps.add("init");
    steps.add(
        "set Open_vSwitch . other_config:n-handler-threads=1 other_config:n-revalidator-threads=1");
    steps.add("--may-exist add-br " + node.bridge());

    // ovs-ofctl speaks 1.0 unless told otherwise; a controller gets the highest version that it
    // offers.
    steps.add(
        "set Bridge "
            + node.bridge()
            + " fail_mode=secure protocols=OpenFlow10,OpenFlow13"
            + " datapath_type="
            + (kernelDatapath ? "system" : "netdev")
            + " other_config:datapath-id="
            + HexFormat.of().toHexDigits(node.datapathId()));
    if (!reachableControllers.isEmpty()) {
      steps.addAll(connection(reachableControllers, ""));
    } else {
      // A bridge empties its tables when it gets its first controller, so it has one that nobody
      // uses until then.
      steps.add(
          "set-controller "
              + node.bridge()
              + " punix:"
              + folder.resolve(node.bridge() + ".unused"));
      steps.add("set Controller " + node.bridge() + " type=primary");
    }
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
      steps.add("--may-exist add-port " + node.bridge() + " " + port.device());
      steps.add("set Interface " + port.device() + " ofport_request=" + port.port());
    }
    steps.addAll(BfdSetup.steps(ports));
    configure(steps);
  }

  /**
   * A switch that fails to connect waits ever longer, so this comes only once the controller can be
   * reached.
   */
  void connect(List<Integer> controllerPorts) {
    configure(connection(controllerPorts, ""));
  }

  /** A connection outlasts its record, if another with the same target takes its place. */
  private List<String> connection(List<Integer> ports, String settings) {
    List<String> steps = new ArrayList<>();
    for (int port : ports) {
      steps.add(
          "--id=@c"
              + port
              + " create Controller target=\"tcp:"
              + PlannedSwitch.CONTROLLER_IP
              + ":"
              + port
              + "\" connection_mode=out-of-band"
              + settings);
    }
    steps.add(
        ports.stream()
            .map(port -> "@c" + port)
            .collect(Collectors.joining(",", "set Bridge " + node.bridge() + " controller=", "")));
    return steps;
  }

  /**
   * Makes the switch try again every second. Open vSwitch applies this only to a connection that is
   * up.
   */
  void limitBackoff(List<Integer> controllerPorts) {
    configure(connection(controllerPorts, " max_backoff=1000"));
  }

  /** Runs one transaction of ovs-vsctl, and waits until the daemon has carried it out. */
  private void configure(List<String> steps) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "ovs-vsctl",
                "--retry",
                "--timeout=" + START_LIMIT.toSeconds(),
                "-vsyslog:off",
                "-vconsole:err"));
    if (pid().isEmpty()) {
      command.add("--no-wait");
    }
    steps.forEach(step -> command.addAll(List.of(("-- " + step).split(" ", -1))));
    Path log = supervisor.logs().resolve(name() + ".ovs-vsctl.log");
    LabProcess vsctl =
        new EnteredProcess(
            holder.enter(holder.network(), folder),
            command,
            environment(),
            Path.of("/dev/null"),
            log);
    supervisor.await(START_LIMIT, "the bridge of " + name(), () -> vsctl.exit().isDone());
    // A port that cannot be opened is reported, but does not change the exit status.
    if (vsctl.exit().join() != 0 || log.toFile().length() > 0) {
      throw new LabException(
          "cannot configure switch "
              + name()
              + ":\n"
              + Logs.tail(log)
              + "\nThe end of its log:\n"
              + Logs.tail(supervisor.logs().resolve(name() + ".ovs-vswitchd.log")));
    }
    var unused = log.toFile().delete();
  }

  /** Where the node's agent can speak OpenFlow to the bridge, once it is admitted. */
  Path agentSocket() {
    return folder.resolve("agent.sock");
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
      configure(List.of("set Interface " + SwitchPorts.twinDevice(port) + " mtu_request=" + mtu));
    }
  }

  /** Says whether every port has room for a burst of frames. */
  boolean enlargeBuffers() {
    return kernelDatapath
        || pid().stream().anyMatch(pid -> PacketSockets.enlarge(pid) >= ports.all().size());
  }

  boolean isConnectedTo(int controllerPort) {
    return pid().stream().anyMatch(pid -> Proc.isConnectedTo(pid, controllerPort));
  }

  /** The main thread's CPU time: in the userspace datapath, that thread forwards every packet. */
  Duration cpuTime() {
    return pid().stream()
        .mapToObj(pid -> Proc.cpuTime(pid + "/task/" + pid))
        .findFirst()
        .orElse(Duration.ZERO);
  }

  /** The frames that the running daemon did not read in time. */
  long drops() {
    Map<String, DeviceCounters> devices =
        twins ? DeviceCounters.of(holder.network(name())) : Map.of();
    long fromRouter =
        ports.all().stream()
            .map(port -> devices.get(SwitchPorts.twinDevice(port)))
            .filter(Objects::nonNull)
            .mapToLong(DeviceCounters::sendDrops)
            .sum();
    return fromRouter + pid().stream().map(PacketSockets::drops).sum();
  }

  SwitchTracer tracer(String destinationMac) {
    return new SwitchTracer(holder.outside(folder), node.bridge(), destinationMac);
  }

  void stop() {
    supervisor.stop(requireNonNull(vswitchd));
  }

  /** Starts the stopped switch with empty flow tables, without waiting for it. */
  void restart() {
    requireNonNull(vswitchd).endsWithin(START_LIMIT);
    startVswitchd();
    Threads.start(
        "buffers-" + name(), () -> Waiting.until(Duration.ofSeconds(10), this::enlargeBuffers));
  }

  private OptionalLong pid() {
    return requireNonNull(vswitchd).pid();
  }

  private void startVswitchd() {
    List<String> command =
        kernelDatapath ? List.of("ovs-vswitchd") : List.of("ovs-vswitchd", "--disable-system");
    // Forwarding comes before the programs that make the traffic.
    vswitchd = start("ovs-vswitchd", Scheduling.withNice(-5, command));
  }

  private LabProcess start(String program, List<String> command) {
    String log = name() + "." + program + ".log";
    return supervisor.start(
        new Supervisor.Daemon(
            program + " of " + name(),
            holder.network(name()),
            folder,
            Commands.join(command, List.of("--pidfile", "-vconsole:info", "-vsyslog:off")),
            environment(),
            log,
            log));
  }
}
