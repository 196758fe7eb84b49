package io.haulbed.orchestrator.convert.script;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.convert.Conversion;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.UniqueNames;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.Multigraph;

/** Fills the tables of {@code template.py} from a plan. */
public final class MininetScript {
  private static final String TABLES_START = "# The scenario.\n";
  private static final String TABLES_END = "# End of the scenario.\n";

  private final Plan plan;
  private final Omissions omissions = new Omissions();
  private final Map<String, String> renamed = new HashMap<>();

  private MininetScript(Plan plan) {
    this.plan = plan;
  }

  /** The script for an experiment's first run. */
  public static Conversion of(Experiment experiment) {
    Trial first = experiment.variants().get(0).trial(1);
    Plan plan = first.plan();
    if (plan.nodes().isEmpty()) {
      throw new InvalidInputException("this scenario is a study with no network to export");
    }
    MininetScript script = new MininetScript(plan);
    script.listKey("study", first.study() != null);
    return script.write(experiment);
  }

  private Conversion write(Experiment experiment) {
    boolean loops = hasLoops();
    omissions.add(
        "control mode "
            + plan.control().mode()
            + " and its settings; switches are learning bridges"
            + (loops ? " on a spanning tree," : ",")
            + " unless the script is given --controller");
    renameSwitches();
    String tables =
        Python.table("HOSTS", "Host", plan.hosts().stream().map(MininetScript::host).toList())
            + Python.table("SWITCHES", "Switch", plan.switches().stream().map(this::node).toList())
            + Python.table("LINKS", "Link", plan.links().stream().map(this::link).toList())
            + Python.table(
                "FLOWS", "Flow", plan.flows().stream().map(f -> FlowRows.of(f, omissions)).toList())
            + Python.table("EVENTS", "Event", EventRows.of(plan, omissions))
            + ("DURATION = " + Python.seconds(plan.duration()).flat() + "\n")
            + ("WARM_UP = " + Python.flag(plan.warmUp()).flat() + "\n")
            + ("HAS_LOOPS = " + Python.flag(loops).flat() + "\n");
    listTheRest(experiment);

    String template = template();
    String description = experiment.description();
    // Python reads an encoding from a comment in the first two lines, so the user's text is below.
    String text =
        "#!/usr/bin/python3\n# Exported from Haulbed.\n"
            + Omissions.comment("Scenario " + plan.name() + ", seed " + plan.seed())
            + (description == null
                ? ""
                : Omissions.comment("About: " + description.strip().replaceAll("\\s+", " ")))
            + omissions.asComment()
            + template.substring(0, template.indexOf(TABLES_START) + TABLES_START.length())
            + tables
            + template.substring(template.indexOf(TABLES_END));
    return new Conversion(text, omissions.lines());
  }

  private void listTheRest(Experiment experiment) {
    plan.hosts().stream()
        .filter(host -> host.application() != null)
        .forEach(host -> omissions.add("hosts' images, with their commands", host.name()));
    plan.captures().forEach(capture -> omissions.add("captures", capture.fileName()));
    plan.measures().forEach(measure -> omissions.add("measures", measure.name()));
    plan.expectations().forEach(line -> omissions.add("expectations", line.text()));
    experiment
        .sweep()
        .keySet()
        .forEach(
            key ->
                omissions.add("the sweep past its first variant; choose another with --set", key));
    listKey("repeat", experiment.repeat() > 1);
    listKey("quick", experiment.offersQuick());
    listKey("plots", !experiment.plots().isEmpty());
    listKey("claims", !experiment.claims().isEmpty());
  }

  private void listKey(String key, boolean present) {
    if (present) {
      omissions.add("keys", key);
    }
  }

  /** In Mininet a switch's name is that of a device on the machine. */
  private void renameSwitches() {
    UniqueNames names = new UniqueNames();
    plan.nodes().forEach(node -> names.reserve(node.name()));
    for (PlannedSwitch node : plan.switches()) {
      if (!node.bridge().equals(node.name())) {
        String name = names.claim("switch");
        renamed.put(node.name(), name);
        omissions.add("switch names that cannot name a device", node.name() + " is now " + name);
      }
    }
  }

  private static Python host(PlannedHost host) {
    return Python.call(
        "Host",
        Python.text(host.name()),
        Python.text(host.ip() + "/" + host.prefixLength()),
        Python.text(host.mac()));
  }

  private Python node(PlannedSwitch node) {
    return Python.call(
        "Switch", name(node.name()), Python.code("0x" + Long.toHexString(node.datapathId())));
  }

  private Python link(PlannedLink link) {
    List<Python> row =
        new ArrayList<>(List.of(Python.text(link.name()), end(link.a()), end(link.b())));
    List<Python> shapes = Shapes.of(link, link.forward(), link.reverse(), omissions);
    if (!shapes.equals(List.of(Python.call("Shape")))) {
      row.addAll(shapes);
    }
    if (!link.inRange()) {
      row.add(Python.flag(false).named("up"));
    }
    return Python.call("Link", row);
  }

  private Python end(Endpoint end) {
    return Python.call("", name(end.node()), Python.code(end.port()));
  }

  private Python name(String node) {
    return Python.text(renamed.getOrDefault(node, node));
  }

  private boolean hasLoops() {
    Graph<String, Integer> graph = new Multigraph<>(null, null, false);
    plan.nodes().forEach(node -> graph.addVertex(node.name()));
    plan.links().forEach(link -> graph.addEdge(link.a().node(), link.b().node(), link.index()));
    int parts = new ConnectivityInspector<>(graph).connectedSets().size();
    return plan.links().size() > plan.nodes().size() - parts;
  }

  private static String template() {
    try (InputStream in = MininetScript.class.getResourceAsStream("template.py")) {
      return new String(requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
