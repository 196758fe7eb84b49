package io.haulbed.orchestrator.lab.namespace;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.NodeReport;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.TreePlan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Follows the built-in controller's journal, to know what it has discovered. */
final class Journal {
  private record Hop(Endpoint from, Endpoint to) {}

  private final JournalFile file;
  private final Plan plan;
  private final Map<Long, String> names = new HashMap<>();
  private final Set<String> switches = new HashSet<>();
  private final Set<Hop> hops = new HashSet<>();
  private final Consumer<Detection> timeline;

  private final Set<String> reporting = new HashSet<>();

  /** By role, the boot number of the process that took it last. */
  private final Map<String, Integer> ready = new HashMap<>();

  private final List<NodeReport> reports = new ArrayList<>();

  Journal(Path file, Plan plan, Consumer<Detection> timeline) {
    this.timeline = timeline;
    this.file = new JournalFile(file);
    this.plan = plan;
    plan.switches().forEach(node -> names.put(node.datapathId(), node.name()));
  }

  /** The planned switches and links that the controller does not know. */
  synchronized List<String> undiscovered() {
    catchUp();
    Set<String> planned = Set.copyOf(names.values());
    List<String> missing = new ArrayList<>();
    plan.switches().stream()
        .filter(node -> !switches.contains(node.name()))
        .forEach(node -> missing.add("switch " + node.name() + " to connect to the controller"));
    for (PlannedLink link : plan.links()) {
      boolean known =
          hops.contains(new Hop(link.a(), link.b())) && hops.contains(new Hop(link.b(), link.a()));
      if (!known && link.inRange() && planned.containsAll(link.endpoints())) {
        missing.add("the controller to discover link " + link.name());
      }
    }
    if (plan.control().hasTelemetry()) {
      planned.stream()
          .filter(name -> !reporting.contains(name))
          .sorted()
          .forEach(name -> missing.add("the agent of " + name + " to report to the controller"));
    }
    TreePlan.of(plan).stream()
        .flatMap(tree -> tree.roles().stream())
        .filter(role -> !ready.containsKey(role))
        .forEach(role -> missing.add("the " + role + " to be ready"));
    return missing;
  }

  /** How many of a tree's masters are in the process with this boot number. */
  synchronized long masters(int boot) {
    catchUp();
    return ready.entrySet().stream()
        .filter(role -> role.getKey().startsWith("master of ") && role.getValue() == boot)
        .count();
  }

  synchronized List<NodeReport> reports() {
    catchUp();
    return List.copyOf(reports);
  }

  synchronized void catchUp() {
    file.newEntries().forEach(this::note);
  }

  private void note(JsonNode entry) {
    String type = entry.path("type").asText();
    switch (type) {
      case "switch-up", "switch-down" -> {
        String node = name(entry, "dpid");
        boolean connected = type.equals("switch-up");
        if (connected) {
          switches.add(node);
        } else {
          switches.remove(node);
        }
        timeline.accept(
            new Detection(
                entry.path("nanos").asLong(),
                connected ? "switch-found" : "switch-lost",
                Map.of("node", node)));
      }
      case "link-up", "link-down" -> {
        Hop hop = new Hop(end(entry, "src"), end(entry, "dst"));
        boolean found = type.equals("link-up");
        Map<String, Object> details =
            new TreeMap<>(Map.of("from", hop.from().node(), "to", hop.to().node()));
        if (entry.has("controller")) {
          details.put("controller", entry.path("controller").asText());
        }
        if (found) {
          hops.add(hop);
        } else {
          hops.remove(hop);
          details.put("cause", entry.path("cause").asText());
        }
        timeline.accept(
            new Detection(
                entry.path("nanos").asLong(), found ? "link-found" : "link-lost", details));
      }
      case "decision" ->
          timeline.accept(
              new Detection(
                  entry.path("nanos").asLong(),
                  Detection.DECISION,
                  new DecisionEntry(plan, names).details(entry)));
      case "ready" -> ready.put(entry.path("name").asText(), entry.path("boot").asInt());
      case "telemetry" -> {
        reporting.add(name(entry, "dpid"));
        reports.add(
            new NodeReport(
                name(entry, "dpid"),
                entry.path("sample_nanos").asLong(),
                entry.path("for_ms").asLong(),
                entry.toString()));
      }
      default -> {
        if (entry.path("timeline").asBoolean()) {
          timeline.accept(
              JournalEntry.read(entry, dpid -> names.getOrDefault(dpid, Long.toString(dpid))));
        }
      }
    }
  }

  private Endpoint end(JsonNode entry, String side) {
    return new Endpoint(name(entry, side + "_dpid"), entry.path(side + "_port").asInt());
  }

  private String name(JsonNode entry, String field) {
    return names.getOrDefault(entry.path(field).asLong(), entry.path(field).asText());
  }
}
