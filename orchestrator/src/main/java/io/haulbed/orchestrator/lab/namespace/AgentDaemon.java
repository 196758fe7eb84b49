package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Agents;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one process that hosts all of a lab's node agents. Each is told its own ports and nothing
 * else.
 */
final class AgentDaemon {
  private static final String LOG = "agents.log";
  private static final String JOURNAL = "agents.jsonl";

  private final Holder holder;
  private final Supervisor supervisor;
  private final Plan plan;
  private final Backend backend;
  private final Map<String, SwitchNode> nodes;
  private final JournalFile journal;
  private final Agents agents;
  private final Consumer<Detection> timeline;
  private final Set<String> ready = new HashSet<>();
  private volatile @Nullable LabProcess process;

  AgentDaemon(
      Holder holder,
      Supervisor supervisor,
      Plan plan,
      Backend backend,
      Map<String, SwitchNode> nodes,
      Consumer<Detection> timeline) {
    this.timeline = timeline;
    agents = plan.control().agents().orElseThrow();
    this.holder = holder;
    this.supervisor = supervisor;
    this.plan = plan;
    this.backend = backend;
    this.nodes = nodes;
    journal = new JournalFile(supervisor.logs().resolve(JOURNAL));
  }

  /**
   * Starts the agents. On hybrid nodes they install their rules and wait for {@link #beginProbing}.
   */
  void start() {
    List<String> command = new ArrayList<>(Installation.program("node-agent"));
    command.addAll(
        List.of(
            "--controller",
            PlannedSwitch.CONTROLLER_IP + ":" + ControllerProgram.OPENFLOW_PORT,
            "--journal",
            "/dev/stdout"));

    command.addAll(agents.arguments());
    for (PlannedSwitch planned : plan.switches()) {
      SwitchNode node = requireNonNull(nodes.get(planned.name()));
      command.addAll(
          List.of(
              "--node=" + node.name(),
              "--switch",
              node.bridge().orElseThrow().agentSocket().toString(),
              "--netns",
              Cabling.path(node.name())));
      agents.inputs().stream()
          .sorted()
          .forEach(input -> command.addAll(flags(input, planned, node.ports())));
    }
    process =
        supervisor.start(
            new Supervisor.Daemon(
                "the node agents",
                holder.network(),
                Path.of("/"),
                // On real nodes they would not wait for the programs that make the traffic.
                Scheduling.withNice(-5, command),
                Map.of(),
                LOG,
                JOURNAL));
  }

  /**
   * Until the lab is built, agents would measure its start-up, and take the links' first values for
   * a trend or a break.
   */
  void beginProbing() {
    if (!agents.inputs().contains(Agents.Input.START)) {
      return;
    }
    try (OutputStream input = requireNonNull(process).input()) {
      input.write('\n');
    } catch (IOException e) {
      throw new LabException("the node agents have ended", e);
    }
  }

  void stop() {
    supervisor.stop(requireNonNull(process));
  }

  synchronized List<String> notReady() {
    catchUp();
    Agents.Readiness wanted = agents.ready();
    return wanted == null
        ? List.of()
        : nodes.keySet().stream()
            .filter(name -> !ready.contains(name))
            .map(name -> "the agent of " + name + " to " + wanted.words())
            .toList();
  }

  synchronized void catchUp() {
    Agents.Readiness wanted = agents.ready();
    for (JsonNode entry : journal.newEntries()) {
      if (wanted != null && entry.has(wanted.key())) {
        ready.remove(entry.path("node").asText());
        if (entry.path(wanted.key()).asText().equals(wanted.value())) {
          ready.add(entry.path("node").asText());
        }
      }
      timeline.accept(JournalEntry.read(entry, Long::toString));
    }
  }

  private List<String> flags(Agents.Input input, PlannedSwitch node, SwitchPorts ports) {
    return switch (input) {
      case TRUNK_PORTS -> portFlags("--trunk-ports", ports.trunks());
      case HOST_PORTS -> portFlags("--host-ports", ports.hosts().keySet());
      case RADIOS -> backend.radioFlags(node, plan);
      case RETRIES -> List.of("--retry-socket", RetryDrivers.socketOf(node).toString());
      case START -> List.of();
    };
  }

  private static List<String> portFlags(String flag, Collection<Endpoint> ports) {
    return ports.isEmpty()
        ? List.of()
        : List.of(
            flag,
            ports.stream()
                .map(port -> Integer.toString(port.port()))
                .collect(Collectors.joining(",")));
  }
}
