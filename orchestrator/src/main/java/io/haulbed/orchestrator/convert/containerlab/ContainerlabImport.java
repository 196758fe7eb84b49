package io.haulbed.orchestrator.convert.containerlab;

import io.haulbed.orchestrator.convert.Conversion;
import io.haulbed.orchestrator.convert.Draft;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.convert.containerlab.ClabLinks.Plug;
import io.haulbed.orchestrator.reader.source.TextFiles;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.reader.source.YamlDocument;
import io.haulbed.orchestrator.scenario.Application;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.NodeKind;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a containerlab topology file into a scenario. */
public final class ContainerlabImport {
  private static final List<String> READ = List.of("nodes", "links", "defaults", "kinds", "groups");
  private static final Pattern TEMPLATE = Pattern.compile("(?m)^\\h*\\{\\{");
  private static final Pattern ADD_ADDRESS =
      Pattern.compile("ip (?:-4 )?a[dres]* (?:add|replace) ([\\d.]+/\\d+) dev (\\S+)");

  private final Omissions omissions = new Omissions();
  private final List<Problem> problems = new ArrayList<>();
  private final Map<String, ClabNode> nodes = new LinkedHashMap<>();
  private final ClabLinks links = new ClabLinks(nodes, omissions);

  private ContainerlabImport() {}

  public static Conversion convert(Path file) {
    return new ContainerlabImport().read(file);
  }

  private Conversion read(Path file) {
    Value root = parse(file);
    Map<String, Value> top = Shapes.map(root, "a containerlab file");
    Map<String, Value> topology = Shapes.map(top.remove("topology"), "topology");
    Map<String, Value> listed = Shapes.map(topology.get("nodes"), "nodes");
    if (listed.isEmpty()) {
      throw root.invalid("this is no containerlab topology: it has nothing under topology.nodes");
    }
    listed.forEach(
        (name, node) -> attempt(() -> nodes.put(name, ClabNode.of(name, node, topology))));
    failOnProblems();
    Shapes.list(topology.get("links"), "links").forEach(link -> attempt(() -> links.read(link)));
    failOnProblems();

    String name = Shapes.text(top.remove("name"), "name");
    Draft draft =
        new Draft(
            name.isBlank() ? "containerlab" : name, String.valueOf(file.getFileName()), omissions);
    nodes.values().forEach(node -> add(node, draft));
    links.addTo(draft);
    // A bridge promises one broadcast domain, which routers would split.
    if (nodes.values().stream().noneMatch(ClabNode::isBridge)
        && nodes.values().stream().anyMatch(node -> !node.isTheMachine() && node.isRouter())) {
      draft.setControl("mode", "ospf");
    }
    top.keySet().forEach(key -> omissions.add("keys", key));
    topology.keySet().stream()
        .filter(key -> !READ.contains(key))
        .forEach(key -> omissions.add("keys", "topology." + key));
    return draft.finish();
  }

  private Value parse(Path file) {
    String text = TextFiles.read(file);
    try {
      YamlDocument document = YamlDocument.of(text, file);
      problems.addAll(document.problems());
      return document.root();
    } catch (InvalidInputException e) {
      Matcher template = TEMPLATE.matcher(text);
      throw template.find()
          ? new Position(file.toString(), TextFiles.lineAt(text, template.start()))
              .invalid("this is a Go template; import the file that containerlab renders from it")
          : e;
    }
  }

  private void add(ClabNode node, Draft draft) {
    if (node.isTheMachine()) {
      omissions.add("nodes of kind host, as a lab has no way out", node.name());
      return;
    }
    List<Plug> plugs = links.plugsOf(node.name());
    boolean host = !node.isBridge() && !node.isRouter() && plugs.size() <= 1;
    Map<String, Object> values = new LinkedHashMap<>();
    if (host && !plugs.isEmpty()) {
      takeAddresses(node, plugs.get(0), values);
    }
    if (!host && !node.isBridge() && !node.isRouter()) {
      omissions.add("being a host with several links; these are switches now", node.name());
    } else if (!node.isBridge() && !List.of("", "linux").contains(node.kind())) {
      omissions.add(
          "kind " + node.kind() + ", now a plain " + (host ? "host" : "switch"), node.name());
    }
    if (host && List.of("", "linux").contains(node.kind())) {
      takeImage(node, values);
    }
    draft.add(new Draft.Node(node.name(), host ? NodeKind.HOST : NodeKind.SWITCH, values));
    node.settings()
        .keySet()
        .forEach(
            key ->
                omissions.add(
                    key.equals("image") ? "image " + node.image() : "node key " + key,
                    node.name()));
    if (!node.environment().isEmpty()) {
      omissions.add("node key env", node.name());
    }
    node.exec().forEach(line -> omissions.add("exec " + Problem.quote(line), node.name()));
  }

  private static void takeImage(ClabNode node, Map<String, Object> values) {
    if (Application.isImageName(node.image())) {
      values.put("image", node.image());
      node.settings().remove("image");
      if (!node.environment().isEmpty()) {
        values.put("environment", new LinkedHashMap<>(node.environment()));
        node.environment().clear();
      }
    }
  }

  /** From the endpoint's keys, or from the command that most labs use for it. */
  private static void takeAddresses(ClabNode node, Plug plug, Map<String, Object> values) {
    Value ip = plug.settings().remove("ipv4");
    if (ip != null) {
      values.put("ip", Shapes.text(ip, "ipv4"));
    }
    for (String line : List.copyOf(node.exec())) {
      Matcher command = ADD_ADDRESS.matcher(line.strip().replaceAll("\\s+", " "));
      if (command.matches()
          && command.group(2).equals(plug.device())
          && values.putIfAbsent("ip", command.group(1)) == null) {
        node.exec().remove(line);
      }
    }
    Value mac = plug.settings().remove("mac");
    if (mac != null) {
      values.put("mac", Shapes.text(mac, "mac"));
    }
  }

  private void attempt(Runnable reading) {
    try {
      reading.run();
    } catch (InvalidInputException e) {
      problems.addAll(e.problems());
    }
  }

  private void failOnProblems() {
    if (!problems.isEmpty()) {
      throw new InvalidInputException(problems.stream().distinct().toList());
    }
  }
}
