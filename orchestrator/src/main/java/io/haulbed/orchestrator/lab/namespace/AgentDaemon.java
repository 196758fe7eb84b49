package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one process that hosts all of a lab's node agents. Each is told its own ports and nothing
 * else.
 */
final class AgentDaemon {
  private static final String LOG = "agents.log";
  private static final String JOURNAL = "agents.jsonl";
  private static final String CENTRALIZED = "centralized";

  private final Holder holder;
  private final Supervisor supervisor;
  private final Plan plan;
  private final Backend backend;
  private final Map<String, SwitchNode> nodes;
  private final JournalFile journal;
  private final Map<String, String> modes = new HashMap<>();
  private final List<Detection> detections = new ArrayList<>();
  private volatile @Nullable LabProcess process;

  AgentDaemon(
      Holder holder,
      Supervisor supervisor,
      Plan plan,
      Backend backend,
      Map<String, SwitchNode> nodes) {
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
    boolean hybrid = plan.control().hasHybridNodes();
    if (hybrid) {
      command.addAll(List.of("--probe-after-input", "--start-up-ms", "0"));
    }
    command.addAll(plan.control().agents().orElseThrow());
    for (PlannedSwitch planned : plan.switches()) {
      SwitchNode node = requireNonNull(nodes.get(planned.name()));
      command.addAll(
          List.of(
              "--node=" + node.name(),
              "--switch",
              node.bridge().orElseThrow().agentSocket().toString(),
              "--netns",
              Cabling.path(node.name())));
      if (hybrid) {
        addPorts(command, "--trunk-ports", node.ports().trunks());
        addPorts(command, "--host-ports", List.copyOf(node.ports().hosts().keySet()));
      }
      if (plan.control().hasTelemetry()) {
        command.addAll(backend.radioFlags(planned, plan));
      }
    }
    process =
        supervisor.start(
            new Supervisor.Daemon(
                "the node agents",
                holder.network(),
                Path.of("/"),
                command,
                Map.of(),
                LOG,
                JOURNAL));
  }

  /**
   * Until the lab is built, probes would measure its start-up, and take the links' first values for
   * a trend.
   */
  void beginProbing() {
    if (!plan.control().hasHybridNodes()) {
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

  /** The agents that do not have their hybrid node under the controller yet. */
  synchronized List<String> notReady() {
    catchUp();
    return nodes.keySet().stream()
        .filter(name -> plan.control().hasHybridNodes() && !CENTRALIZED.equals(modes.get(name)))
        .map(name -> "the agent of " + name + " to be in centralized mode")
        .toList();
  }

  /** Those that are new since the last call. */
  synchronized List<Detection> takeDetections() {
    catchUp();
    List<Detection> taken = List.copyOf(detections);
    detections.clear();
    return taken;
  }

  private void catchUp() {
    for (JsonNode entry : journal.newEntries()) {
      String type = entry.path("type").asText();
      Map<String, Object> details = new LinkedHashMap<>();
      for (String key : List.of("node", "mode", "cplr", "slope", "reason")) {
        if (entry.hasNonNull(key)) {
          details.put(
              key,
              entry.path(key).isNumber()
                  ? (Object) (Math.round(entry.path(key).asDouble() * 1e4) / 1e4)
                  : entry.path(key).asText());
        }
      }
      if (entry.has("mode")) {
        modes.put(entry.path("node").asText(), entry.path("mode").asText());
      }
      detections.add(new Detection(entry.path("nanos").asLong(), type, details));
    }
  }

  private static void addPorts(List<String> command, String flag, List<Endpoint> ports) {
    if (!ports.isEmpty()) {
      command.addAll(
          List.of(
              flag,
              ports.stream()
                  .map(port -> Integer.toString(port.port()))
                  .collect(Collectors.joining(","))));
    }
  }
}
