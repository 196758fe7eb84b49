package io.haulbed.orchestrator.shell;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that show a lab and change nothing. */
@Command
record ViewCommands(Context context) {
  @Command(name = "nodes", description = "Lists the nodes.")
  void nodes() {
    context.seat.print(String.join(" ", context.nodes()));
  }

  @Command(name = "links", description = "Lists the links with their state and present values.")
  void links() {
    for (JsonNode link : context.ask(Request.Kind.INSPECT).path("links")) {
      String forward = values(link.path("forward"));
      String reverse = values(link.path("reverse"));
      context.seat.print(
          String.join(
                  "  ",
                  link.path("name").asText(),
                  end(link, 0) + " <-> " + end(link, 1),
                  link.path("state").asText()
                      + (link.has("channel") ? "  channel=" + link.path("channel") : ""),
                  forward.equals(reverse)
                      ? forward
                      : "forward: " + forward + "  reverse: " + reverse)
              .strip());
    }
  }

  @Command(name = "net", description = "Lists each node's ports and what they lead to.")
  void net() {
    Map<String, StringBuilder> lines = new LinkedHashMap<>();
    context.nodes().forEach(node -> lines.put(node, new StringBuilder(node)));
    for (JsonNode link : context.ask(Request.Kind.INSPECT).path("links")) {
      for (int side = 0; side < 2; side++) {
        requireNonNull(lines.get(link.path("endpoints").path(side).asText()))
            .append("  " + device(link, side) + " -> " + end(link, 1 - side));
      }
    }
    lines.values().forEach(line -> context.seat.print(line.toString()));
  }

  @Command(name = "dump", description = "Lists the nodes with their addresses.")
  void dump() {
    for (JsonNode node : context.ask(Request.Kind.INSPECT).path("nodes")) {
      ObjectNode rest = ((ObjectNode) node).deepCopy().remove(List.of("name", "kind"));
      context.seat.print(
          node.path("name").asText() + "  " + node.path("kind").asText() + "  " + values(rest));
    }
  }

  @Command(name = "flows", description = "Prints the rules and groups of some switches, or of all.")
  int flows(@Parameters(paramLabel = "SWITCH") @Nullable List<String> switches) {
    return forEach(switches, node -> LabClient.words(context.ask(Request.Kind.FLOWS, node)));
  }

  @Command(name = "routes", description = "Prints the IP routes of some nodes, or of all switches.")
  int routes(@Parameters(paramLabel = "NODE") @Nullable List<String> nodes) {
    return forEach(nodes, node -> context.tool(node, List.of("ip", "route")));
  }

  @Command(
      name = "modes",
      description = "Says what steers each switch: its agent's mode, if it has one.")
  void modes() {
    context.ask(Request.Kind.MODES).forEach(line -> context.seat.print(line.asText()));
  }

  @Command(
      name = "path",
      customSynopsis = "path (HOST HOST | FLOW)",
      description = "Shows where the switches send a ping, or a flow of a run.")
  int path(@Parameters(arity = "1..2", paramLabel = "HOST") String[] ends) {
    JsonNode route = context.ask(Request.Kind.PATH, ends);
    String nodes = String.join(" -> ", LabClient.words(route.path("nodes")));
    boolean complete = route.path("complete").asBoolean();
    context.seat.print(
        complete ? nodes : nodes + " -> ?  (no working link, or no rule until traffic flows)");
    return complete ? 0 : Shell.FAILED;
  }

  private int forEach(@Nullable List<String> given, Function<String, List<String>> commandFor) {
    List<String> nodes = given == null ? context.nodes("switch") : given;
    int worst = 0;
    for (int i = 0; i < nodes.size() && !context.isInterrupted(); i++) {
      List<String> command = commandFor.apply(nodes.get(i));
      if (nodes.size() > 1) {
        context.seat.print("*** " + nodes.get(i));
      }
      worst = Math.max(worst, context.run(command, context.seat.output()));
    }
    return worst;
  }

  private static String end(JsonNode link, int side) {
    return link.path("endpoints").path(side).asText() + ":" + device(link, side);
  }

  private static String device(JsonNode link, int side) {
    return link.path("devices").path(side).asText();
  }

  /** Leaves out what a plain cable has too. */
  private static String values(JsonNode values) {
    Set<String> plain = Set.of("unlimited", "0s", "0%", "none", "auto", "1500");
    return values
        .propertyStream()
        .filter(each -> !plain.contains(each.getValue().asText()) || each.getKey().equals("dpid"))
        .map(each -> each.getKey() + "=" + each.getValue().toString().replace("\"", ""))
        .collect(Collectors.joining(" "));
  }
}
