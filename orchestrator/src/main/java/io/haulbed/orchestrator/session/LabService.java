package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.namespace.FlowDump;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.PlannedNode;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.reader.LinkSettings;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.run.Capture;
import io.haulbed.orchestrator.run.Happening;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Answers the requests that reach a lab's control socket. */
final class LabService {
  private final Lab lab;
  private final Path socket;
  private final Origin origin;
  private final History history;
  private final Changes changes;

  LabService(Lab lab, Path socket, Origin origin, History history, Consumer<Happening> onChange) {
    this.lab = lab;
    this.socket = socket;
    this.origin = origin;
    this.history = history;
    changes = new Changes(lab, origin, history, onChange);
  }

  Object answer(Request request) {
    Path folder = Path.of(request.folder());
    return switch (request.kind()) {
      case INSPECT -> Inspection.of(lab, socket);
      case ENTER -> entry(request.nodes().get(0), folder);
      case FLOWS -> flowsCommand(node(request.nodes().get(0)), folder);
      case CAPTURE -> captureCommand(request, folder);
      case BREAK -> change(request, new Action.Break(links(request), false));
      case BREAK_SILENTLY -> change(request, new Action.Break(links(request), true));
      case RESTORE -> change(request, new Action.Restore(links(request)));
      case ENTER_NETWORK -> lab.entryCommand(node(request.nodes().get(0)).name(), folder);
      case STOP, START ->
          changes.stopOrStart(
              request.kind() == Request.Kind.STOP,
              stoppable(request.nodes().get(0)),
              request.who());
      case EVENT ->
          changes.event(
              request.nodes().get(0),
              request.nodes().get(1),
              request.settings().stream().map(Setting::parse).toList(),
              request.who());
      case REPORT -> {
        Activity.of(request).enterIn(history, request.who());
        yield "";
      }
      case TIMELINE -> history.timeline(Integer.parseInt(request.settings().get(0)));
      case CLOCK -> System.nanoTime();
      case SAVE ->
          Replay.of(
              origin,
              history.deeds(),
              Long.parseLong(request.settings().get(0)),
              System.nanoTime());
      case MODES -> modes();
      case PATH -> path(request.nodes());
      case SET ->
          change(
              request,
              impair(
                  request,
                  LinkSettings.read(
                      request.settings().stream().map(Setting::parse).toList(), folder)));
    };
  }

  private List<String> entry(String name, Path folder) {
    String node = name.equals(Node.CONTROLLER) ? name : node(name).name();
    return Commands.join(lab.entryCommand(node, folder), lab.imageEntry(node));
  }

  private String change(Request request, Action action) {
    return changes.onLinks(action, request.who());
  }

  private String stoppable(String name) {
    List<String> nodes = lab.plan().nodes().stream().map(PlannedNode::name).toList();
    return named(
        "node", name, Commands.join(nodes, List.of(Node.CONTROLLER, Node.AGENTS)), each -> each);
  }

  private List<String> modes() {
    Control control = lab.plan().control();
    List<String> lines = new ArrayList<>();
    BiConsumer<String, String> add =
        (name, state) -> lines.add(name + "  " + (history.isStopped(name) ? "stopped" : state));
    control.controller().ifPresent(any -> add.accept(Node.CONTROLLER, "running"));
    control.agents().ifPresent(any -> add.accept(Node.AGENTS, "running"));
    lab.plan()
        .switches()
        .forEach(node -> add.accept(node.name(), history.mode(node.name()).orElse(control.mode())));
    return lines;
  }

  /** The way of a run's flow, or of a ping between two hosts. */
  private Map<String, Object> path(List<String> words) {
    PlannedFlow flow;
    if (words.size() == 1) {
      flow = named("flow", words.get(0), lab.plan().flows(), PlannedFlow::name);
    } else {
      words.forEach(host -> named("host", host, lab.plan().hosts(), PlannedHost::name));
      ObjectNode scenario = origin.network();
      scenario
          .putObject("traffic")
          .putObject("path")
          .put("type", "ping")
          .put("from", words.get(0))
          .put("to", words.get(1));
      flow = origin.plan(scenario).flows().get(0);
    }
    Gauges.Route route = lab.gauges().route(flow);
    return Map.of("nodes", route.nodes(), "complete", route.complete());
  }

  private Action impair(Request request, LinkChange change) {
    String first = request.nodes().get(0);
    for (PlannedLink link : links(request)) {
      if (link.channel() == null && change.hasRadioValues()) {
        throw new InvalidInputException(LinkSettings.notRadio(link.name()));
      }
    }
    return new Action.Impair(
        links(request).stream()
            .map(
                link ->
                    new Action.Change(
                        link, link.b().node().equals(first) ? change.flipped() : change))
            .toList());
  }

  private List<String> flowsCommand(PlannedNode node, Path folder) {
    if (!(node instanceof PlannedSwitch bridge)) {
      throw new InvalidInputException(node.name() + " is a host; only switches have flow tables");
    }
    if (lab.plan().control().controller().isEmpty()) {
      // A plain router has no flow table; its routes are the nearest thing.
      return Commands.join(lab.entryCommand(node.name(), folder), List.of("ip", "route"));
    }
    return FlowDump.command(lab, bridge);
  }

  private List<String> captureCommand(Request request, Path folder) {
    List<PlannedLink> links = links(request);
    if (links.size() > 1) {
      throw new InvalidInputException(
          "several links join these nodes; give the name of one in place of the two nodes: "
              + links.stream().map(PlannedLink::name).toList());
    }
    PlannedLink link = links.get(0);
    Endpoint end = link.b().node().equals(request.nodes().get(0)) ? link.b() : link.a();
    lab.endBursts(link);
    return Commands.join(lab.entryCommand(end.node(), folder), Capture.command(lab.device(end)));
  }

  /** The links between two nodes, or the link with a name. */
  private List<PlannedLink> links(Request request) {
    List<PlannedLink> all = lab.plan().links();
    if (request.nodes().size() == 1) {
      return List.of(named("link", request.nodes().get(0), all, PlannedLink::name));
    }
    Set<String> ends =
        request.nodes().stream().map(name -> node(name).name()).collect(Collectors.toSet());
    List<PlannedLink> between =
        all.stream().filter(link -> Set.copyOf(link.endpoints()).equals(ends)).toList();
    if (between.isEmpty()) {
      throw new InvalidInputException(
          "lab " + lab.name() + " has no link between " + String.join(" and ", request.nodes()));
    }
    return between;
  }

  private PlannedNode node(String name) {
    return named("node", name, lab.plan().nodes(), PlannedNode::name);
  }

  private <T> T named(String what, String name, List<T> all, Function<T, String> nameOf) {
    return all.stream()
        .filter(each -> nameOf.apply(each).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "lab "
                        + lab.name()
                        + " has no "
                        + what
                        + " "
                        + name
                        + LabClient.hint(name, all.stream().map(nameOf).toList())));
  }
}
