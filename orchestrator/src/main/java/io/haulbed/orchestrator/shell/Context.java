package io.haulbed.orchestrator.shell;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.session.Activity;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** What the commands of one shell session work with. */
final class Context {
  final LabAccess lab;
  final Seat seat;
  final Programs programs;

  /** The nodes' kinds by their names, in the plan's order. */
  private final Map<String, String> kinds = new LinkedHashMap<>();

  private final List<String> links;
  private volatile CompletableFuture<String> interruption = new CompletableFuture<>();

  Context(LabAccess lab, Seat seat) {
    this.lab = lab;
    this.seat = seat;
    programs = new Programs(lab);
    JsonNode inspection = ask(Request.Kind.INSPECT);
    inspection
        .path("nodes")
        .forEach(node -> kinds.put(node.path("name").asText(), node.path("kind").asText()));
    links = inspection.path("links").valueStream().map(link -> link.path("name").asText()).toList();
  }

  JsonNode ask(Request.Kind kind, String... nodes) {
    return ask(Request.of(kind, nodes));
  }

  JsonNode ask(Request request) {
    return lab.ask(request.by(seat.who()));
  }

  List<String> nodes() {
    return List.copyOf(kinds.keySet());
  }

  List<String> nodes(String kind) {
    return nodes().stream().filter(name -> kind.equals(kinds.get(name))).toList();
  }

  List<String> links() {
    return links;
  }

  /** The words that run one of the lab's own tools in a node, even if the node has an image. */
  List<String> tool(String node, List<String> command) {
    return Commands.join(LabClient.words(ask(Request.Kind.ENTER_NETWORK, node)), command);
  }

  /** Runs a command that reads nothing, and returns its status. */
  int run(List<String> command, OutputStream output) {
    return isInterrupted()
        ? Shell.INTERRUPTED
        : programs.run(command, InputStream.nullInputStream(), output, seat.errors());
  }

  /** Loads what starts a program, so that the first command does not wait for it. */
  void warmUp() {
    // In a container the engine starts programs, and that is as slow each time.
    if (!lab.isContained()) {
      run(programs.inNode(Node.CONTROLLER, ":"), OutputStream.nullOutputStream());
    }
  }

  /** Tells the lab's history of a command that began at a time and has now ended. */
  void report(
      String text, long began, Duration length, List<ObjectNode> flows, List<ObjectNode> events) {
    long ago = Duration.ofNanos(System.nanoTime() - began).toMillis();
    ask(new Activity(text, ago, length.toMillis(), flows, events).toRequest());
  }

  void beginCommand() {
    interruption = new CompletableFuture<>();
  }

  void interrupt() {
    interruption.complete("INT");
  }

  boolean isInterrupted() {
    return interruption.isDone();
  }

  /** Says whether the time passed with no interruption. */
  boolean pause(Duration time) {
    return !Waiting.completes(interruption, time);
  }
}
