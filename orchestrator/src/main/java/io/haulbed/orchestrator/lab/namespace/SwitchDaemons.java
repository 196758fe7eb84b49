package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.PacketSockets;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An ovsdb-server and an ovs-vswitchd, with the bridge of one switch or of a few. */
final class SwitchDaemons {
  private static final Duration START_LIMIT = Duration.ofSeconds(60);
  private static final Path FIRST_DATABASE = Holder.FOLDER.resolve("first.db");

  private final Holder holder;
  private final Supervisor supervisor;
  private final List<PlannedSwitch> switches;
  private final boolean kernelDatapath;
  private final Path folder;
  private volatile @Nullable LabProcess vswitchd;

  SwitchDaemons(
      Holder holder, Supervisor supervisor, List<PlannedSwitch> switches, boolean kernelDatapath) {
    this.holder = holder;
    this.supervisor = supervisor;
    this.switches = switches;
    this.kernelDatapath = kernelDatapath;
    folder = folderOf(switches.get(0));
  }

  /** Named by number, because a socket's path has room for only 107 bytes. */
  static Path folderOf(PlannedSwitch node) {
    return Holder.FOLDER.resolve("ovs-" + Long.toHexString(node.datapathId()));
  }

  /** Creates the database that each starts from a copy of, with what a daemon reads only once. */
  static void createFirstDatabase(Holder holder, boolean userspaceBursts, boolean largeLab) {
    // OpenFlow's counters are live. Copying them to the database keeps a large lab busy.
    String settings =
        """
        ["Open_vSwitch", {"op": "insert", "table": "Open_vSwitch", "row": {"other_config": ["map", [
          ["n-handler-threads", "1"], ["n-revalidator-threads", "1"],
          ["userspace-tso-enable", "%s"], ["stats-update-interval", "%s"]]]}}]
        """
            .formatted(userspaceBursts, largeLab ? 60_000 : 5000);
    holder.run(List.of("ovsdb-tool", "create", FIRST_DATABASE.toString()), "");
    holder.run(List.of("ovsdb-tool", "transact", FIRST_DATABASE.toString(), settings), "");
  }

  /** What messages call its switches. */
  String title() {
    return isShared()
        ? switches.stream()
            .map(PlannedSwitch::name)
            .collect(Collectors.joining(", ", "switches ", ""))
        : "switch " + leader();
  }

  boolean isShared() {
    return switches.size() > 1;
  }

  boolean hasKernelDatapath() {
    return kernelDatapath;
  }

  /** Points Open vSwitch's own tools at these daemons. */
  Map<String, String> environment() {
    return Map.of("OVS_RUNDIR", folder.toString(), "OVS_DBDIR", folder.toString());
  }

  void launch() {
    try {
      Files.createDirectory(holder.outside(folder));
      Files.copy(holder.outside(FIRST_DATABASE), holder.outside(folder.resolve("conf.db")));
      for (PlannedSwitch member : switches.subList(1, switches.size())) {
        Files.createSymbolicLink(holder.outside(folderOf(member)), folder.getFileName());
      }
    } catch (IOException e) {
      throw new LabException("cannot create the database of " + title() + ": " + e.getMessage(), e);
    }
    start(
        "ovsdb-server",
        List.of("ovsdb-server", "conf.db", "--remote=punix:" + folder.resolve("db.sock")));
    // ovs-vswitchd would wait a second before it tried again.
    supervisor.await(
        START_LIMIT,
        "ovsdb-server of " + leader(),
        () -> Files.exists(holder.outside(folder.resolve("db.sock"))));
    startVswitchd();
  }

  /** Runs one transaction of ovs-vsctl, and waits until the daemon has carried it out. */
  synchronized void configure(List<String> steps) {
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
    Path log = supervisor.logs().resolve(leader() + ".ovs-vsctl.log");
    LabProcess vsctl =
        new EnteredProcess(
            holder.enter(holder.network(), folder),
            command,
            environment(),
            Path.of("/dev/null"),
            log);
    supervisor.await(START_LIMIT, "the bridge of " + leader(), () -> vsctl.exit().isDone());
    // A port that cannot be opened is reported, but does not change the exit status.
    if (vsctl.exit().join() != 0 || log.toFile().length() > 0) {
      throw new LabException(
          "cannot configure "
              + title()
              + ":\n"
              + Logs.tail(log)
              + "\nThe end of its log:\n"
              + Logs.tail(supervisor.logs().resolve(leader() + ".ovs-vswitchd.log")));
    }
    var unused = log.toFile().delete();
  }

  /** Says whether at least this many ports have room for a burst of frames. */
  boolean enlargeBuffers(int ports) {
    return kernelDatapath || pid().stream().anyMatch(pid -> PacketSockets.enlarge(pid) >= ports);
  }

  long connectionsTo(int controllerPort) {
    return pid().stream().map(pid -> Proc.connectionsTo(pid, controllerPort)).sum();
  }

  /** The main thread's CPU time: in the userspace datapath, that thread forwards every packet. */
  Duration cpuTime() {
    return pid().stream()
        .mapToObj(pid -> Proc.cpuTime(pid + "/task/" + pid))
        .findFirst()
        .orElse(Duration.ZERO);
  }

  /** The frames from the links that the running daemon did not read in time. */
  long drops() {
    return pid().stream().map(PacketSockets::drops).sum();
  }

  void kill() {
    supervisor.stop(requireNonNull(vswitchd));
  }

  /** Starts the killed ovs-vswitchd with empty flow tables, without waiting for it. */
  void restart() {
    requireNonNull(vswitchd).endsWithin(START_LIMIT);
    startVswitchd();
  }

  private String leader() {
    return switches.get(0).name();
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
    String log = leader() + "." + program + ".log";
    Map<String, String> environment = new HashMap<>(environment());
    // Each look at a port allocates and frees 32 packets, and glibc keeps only 7 at hand.
    environment.put("GLIBC_TUNABLES", "glibc.malloc.tcache_count=64");
    return supervisor.start(
        new Supervisor.Daemon(
            program + " of " + (isShared() ? title() : leader()),
            holder.network(leader()),
            folder,
            Commands.join(command, List.of("--pidfile", "-vconsole:info", "-vsyslog:off")),
            environment,
            log,
            log));
  }
}
