package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.plan.TreePlan;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;

/**
 * The lab's controller process. It is told where to listen, and of no link. A tree whose
 * controllers have standbys takes three processes: a base that stays, and two replicas that are
 * stopped in turn.
 */
final class ControllerDaemon {
  static final String LOG = "controller.log";
  static final String JOURNAL = "controller.jsonl";
  private static final Path LAYOUT = Holder.FOLDER.resolve("layout.json");

  private record Instance(List<String> arguments, int boot, LabProcess process) {}

  private final Holder holder;
  private final Supervisor supervisor;
  private final ControllerProgram program;
  private final Plan plan;
  private final Optional<TreePlan> tree;

  /** What {@link #stop} can end, oldest first, except that a stopped one leads. */
  private final Deque<Instance> instances = new ArrayDeque<>();

  private int boots;

  ControllerDaemon(Holder holder, Supervisor supervisor, ControllerProgram program, Plan plan) {
    this.holder = holder;
    this.supervisor = supervisor;
    this.program = program;
    this.plan = plan;
    tree = TreePlan.of(plan);
  }

  int port() {
    return program.port();
  }

  /** Those that a switch connects to. */
  List<Integer> ports(String node) {
    return tree.map(controllers -> controllers.controllerPorts(node)).orElse(List.of(port()));
  }

  /** Only Haulbed's own controller says what it has discovered. */
  boolean keepsJournal() {
    return program instanceof ControllerProgram.BuiltIn;
  }

  synchronized void start() {
    if (!instances.isEmpty()) {
      Instance stopped = instances.remove();
      // The port is free only once the stopped controller is gone.
      stopped.process().endsWithin(Duration.ofSeconds(10));
      instances.add(launch(stopped.arguments()));
      return;
    }
    tree.ifPresent(this::writeLayout);
    Instance base = launch(List.of());
    if (tree.filter(controllers -> controllers.wan().hasStandby()).isPresent()) {
      Stream.of("0", "1").forEach(replica -> instances.add(launch(List.of("--replica", replica))));
    } else {
      instances.add(base);
    }
  }

  /**
   * Ends the process with the most masters. An expired session may have made that the younger one.
   *
   * @param masters their number, by a process's boot number
   */
  synchronized void stop(IntToLongFunction masters) {
    Instance victim =
        Collections.max(
            instances, Comparator.comparingLong(each -> masters.applyAsLong(each.boot())));
    instances.remove(victim);
    instances.addFirst(victim);
    supervisor.stop(victim.process());
  }

  boolean isListening() {
    return Stream.concat(
            Stream.of(port()),
            plan.switches().stream().flatMap(node -> ports(node.name()).stream()))
        .distinct()
        .allMatch(port -> Proc.listens(holder.initPid(), port));
  }

  private Instance launch(List<String> arguments) {
    Map<String, String> environment =
        Map.of("HAULBED_CONTROLLER_PORT", Integer.toString(port()), "LC_ALL", "C.UTF-8");
    int boot = boots++;
    return new Instance(
        arguments,
        boot,
        supervisor.start(
            new Supervisor.Daemon(
                "the controller",
                holder.network(),
                holder.existing(plan.folder()),
                Commands.join(command(boot), arguments),
                environment,
                LOG,
                keepsJournal() ? JOURNAL : LOG)));
  }

  private List<String> command(int boot) {
    if (!(program instanceof ControllerProgram.BuiltIn builtIn)) {
      return ((ControllerProgram.External) program).command();
    }
    List<String> command = new ArrayList<>(Installation.program("controller"));
    command.addAll(
        List.of(
            "--listen", PlannedSwitch.CONTROLLER_IP + ":" + port(), "--journal", "/dev/stdout"));
    command.addAll(builtIn.arguments());
    if (tree.isPresent()) {
      // ZooKeeper's files then vanish with the lab.
      command.add(1, "-Djava.io.tmpdir=" + Holder.FOLDER);
      command.addAll(List.of("--layout", LAYOUT.toString(), "--boot", Integer.toString(boot)));
      // Its threads stand for many machines, and would otherwise wait behind every busy switch.
      return Scheduling.withNice(-5, command);
    }
    return command;
  }

  private void writeLayout(TreePlan controllers) {
    try {
      Files.writeString(holder.outside(LAYOUT), controllers.layout().toString());
    } catch (IOException e) {
      throw new LabException("cannot write the controllers' layout: " + e.getMessage(), e);
    }
  }
}
