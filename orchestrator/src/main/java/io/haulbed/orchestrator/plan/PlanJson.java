package io.haulbed.orchestrator.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.radio.Track;
import io.haulbed.orchestrator.scenario.Application;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.Expectation;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.OspfTimers;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.scenario.Slices;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;

/** A plan as JSON. Keys and quantities are spelled as in a scenario file. */
public final class PlanJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private PlanJson() {}

  public static ObjectNode of(Plan plan) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("name", plan.name()).put("seed", plan.seed());
    json.put("duration", Quantities.format(plan.duration())).put("warm-up", plan.warmUp());
    ArrayNode nodes = json.putArray("nodes");
    plan.nodes().forEach(node -> node(nodes.addObject(), node, plan.radios().terrain()));
    plan.control()
        .slices()
        .ifPresent(slices -> nodes.forEach(node -> tenancy((ObjectNode) node, slices)));
    ArrayNode links = json.putArray("links");
    plan.links().forEach(link -> link(links.addObject(), link));
    plan.offload().links().forEach(index -> ((ObjectNode) links.get(index)).put("offload", true));
    json.putObject("radio").put("interference-hops", plan.radios().interferenceHops());
    control(json.putObject("control"), plan.control());
    TreePlan.of(plan)
        .ifPresent(tree -> json.withObjectProperty("control").set("layout", tree.layout()));
    ObjectNode traffic = json.putObject("traffic");
    plan.flows().forEach(flow -> flow(traffic.putObject(flow.name()), flow));
    plan.sessions().forEach(step -> session(json.withArrayProperty("sessions").addObject(), step));
    ArrayNode events = json.putArray("events");
    plan.events().forEach(event -> event(events.addObject(), event));
    ArrayNode captures = json.putArray("capture");
    for (PlannedCapture capture : plan.captures()) {
      captures
          .addObject()
          .put("node", capture.at().node())
          .put("port", capture.at().port())
          .put("file", capture.fileName());
    }
    strings(json, "expect", plan.expectations().stream().map(Expectation::text).toList());
    strings(json, "warnings", plan.warnings());
    return json;
  }

  /** Like {@link #of(Plan)}, and each imported switch has the label that its file gives it. */
  public static ObjectNode of(Plan plan, Scenario scenario) {
    ObjectNode json = of(plan);
    for (int i = 0; i < scenario.nodes().size(); i++) {
      if (scenario.nodes().get(i) instanceof Node.Switch imported && imported.label() != null) {
        ((ObjectNode) json.path("nodes").path(i)).put("label", imported.label());
      }
    }
    return json;
  }

  /** Takes the model's PHY rates and signals out of a plan that runs on a driver's radios. */
  public static void leaveRadiosToDriver(ObjectNode plan) {
    for (JsonNode values : plan.path("links").findParents("phy-rate")) {
      ((ObjectNode) values).put("phy-rate", "driver's rate").remove("signal");
    }
  }

  private static void node(ObjectNode json, PlannedNode node, Terrain terrain) {
    json.put("name", node.name()).put("kind", lowerCase(node.kind()));
    Track track = terrain.tracks().get(node.name());
    if (track != null) {
      Place start = track.at(Duration.ZERO);
      json.putArray("position").add(start.x()).add(start.y());
    }
    if (node instanceof PlannedHost host) {
      json.put("ip", host.ip()).put("subnet", host.subnet()).put("mac", host.mac());
      Application application = host.application();
      if (application != null) {
        json.put("image", application.image());
        application.command().forEach(json.putArray("command")::add);
        application.environment().forEach(json.putObject("environment")::put);
      }
    } else if (node instanceof PlannedSwitch bridge) {
      json.put("dpid", bridge.datapathId())
          .put("bridge", bridge.bridge())
          .put("control-ip", bridge.controlIp());
    }
  }

  private static void tenancy(ObjectNode node, Slices slices) {
    String name = node.path("name").asText();
    if (slices.areas().containsKey(name)) {
      strings(node, "area", slices.areasOf(name));
    } else {
      List<Integer> segments = slices.segmentsOf(name);
      node.set("segment", JSON.valueToTree(segments.size() == 1 ? segments.get(0) : segments));
    }
  }

  private static void link(ObjectNode json, PlannedLink link) {
    identify(json, link);
    json.putArray("ports").add(link.a().port()).add(link.b().port());
    if (link.channel() != null) {
      json.put("channel", link.channel()).put("in-range", link.inRange());
    }
    directions(
        json,
        new LinkChange(ImpairmentChange.to(link.forward()), ImpairmentChange.to(link.reverse())));
  }

  private static void control(ObjectNode json, Control control) {
    json.put("mode", control.mode());
    control.controller().ifPresent(program -> controller(json, program, control.channel()));
    control.agents().ifPresent(agents -> strings(json, "agent-arguments", agents.arguments()));
    control.ospf().ifPresent(timers -> ospf(json.putObject("ospf"), timers));
  }

  private static void controller(ObjectNode json, ControllerProgram program, Channel channel) {
    json.put("port", program.port())
        .put("channel", channel.isInBand() ? "in-band" : "out-of-band")
        .put("at", channel.gateway());
    json.put("loss", Quantities.format(channel.loss()))
        .put("delay", Quantities.format(channel.delay()))
        .put("loss-scope", lowerCase(channel.lossScope()));
    if (program instanceof ControllerProgram.BuiltIn builtIn) {
      strings(json, "arguments", builtIn.arguments());
    } else if (program instanceof ControllerProgram.External external) {
      strings(json, "command", external.command());
    }
  }

  private static void ospf(ObjectNode json, OspfTimers timers) {
    BiConsumer<String, Duration> put = (key, time) -> json.put(key, Quantities.format(time));
    put.accept("hello", timers.hello());
    put.accept("dead", timers.dead());
    put.accept("retransmit", timers.retransmit());
    put.accept("spf-delay", timers.spfDelay());
    put.accept("spf-hold", timers.spfHold());
    put.accept("spf-max-hold", timers.spfMaxHold());
    put.accept("lsa-interval", timers.lsaInterval());
    put.accept("lsa-min-arrival", timers.lsaMinArrival());
  }

  private static void flow(ObjectNode json, PlannedFlow flow) {
    json.put("type", lowerCase(flow.type()))
        .put("from", flow.from().name())
        .put("to", flow.to().name());
    json.put("start", Quantities.format(flow.start())).put("for", Quantities.format(flow.length()));
    json.put("interval", Quantities.format(flow.interval())).put("size", flow.size());
    if (flow.type() != FlowType.PING) {
      json.put("rate", Quantities.format(flow.rate())).put("port", flow.serverPort());
    }
    if (flow.type() == FlowType.TCP) {
      json.put("congestion", flow.congestion()).put("peak", Quantities.format(flow.peak()));
    }
    json.put("drain", Quantities.format(flow.drain()));
    PlannedTunnel tunnel = flow.tunnel();
    if (tunnel != null) {
      if (tunnel.bearer() == null) {
        json.put("teid", tunnel.teid()).put("reverse-teid", tunnel.reverseTeid());
      }
      strings(json, "inner-ips", List.of(tunnel.fromIp(), tunnel.toIp()));
    }
  }

  private static void session(ObjectNode json, SessionStep step) {
    json.put("at", Quantities.format(step.at()))
        .put("action", lowerCase(step.kind()))
        .put("session", step.session());
    json.put("cell", step.cell().name()).put("core", step.core().name());
    if (!step.isOfBearer()) {
      json.put("uplink-teid", step.uplinkTeid()).put("downlink-teid", step.downlinkTeid());
    }
  }

  private static void event(ObjectNode json, PlannedEvent event) {
    json.put("at", Quantities.format(event.at())).put("origin", lowerCase(event.origin()));
    Action action = event.action();
    if (action instanceof Action.Break cut) {
      ArrayNode links = json.put("type", "break").put("silent", cut.silent()).putArray("links");
      cut.links().forEach(link -> identify(links.addObject(), link));
    } else if (action instanceof Action.Restore restore) {
      ArrayNode links = json.put("type", "restore").putArray("links");
      restore.links().forEach(link -> identify(links.addObject(), link));
    } else if (action instanceof Action.Impair impair) {
      ArrayNode links = json.put("type", "impair").putArray("links");
      for (Action.Change change : impair.changes()) {
        ObjectNode link = links.addObject();
        identify(link, change.link());
        directions(link, change.change());
      }
    } else if (action instanceof Action.ImpairController impair) {
      json.put("type", "impair")
          .put("node", Node.CONTROLLER)
          .put("control-loss", Quantities.format(impair.loss()));
    } else if (action instanceof Action.Stop stop) {
      json.put("type", "stop").put("node", stop.target());
    } else if (action instanceof Action.Start start) {
      json.put("type", "start").put("node", start.target());
    } else if (action instanceof Action.Migrate move) {
      json.put("type", "migrate").put("node", move.host()).put("to", move.to());
    } else if (action instanceof Action.Exec exec) {
      strings(json.put("type", "exec").put("node", exec.node()), "command", exec.command());
    } else if (action instanceof Action.LoadCpu load) {
      json.put("type", "cpu-load")
          .put("node", load.node())
          .put("load", Quantities.format(load.load()));
    } else if (action instanceof Action.OnRadios radio) {
      json.put("type", radio.type()).setAll(JSON.<ObjectNode>valueToTree(radio.details()));
    }
  }

  private static void identify(ObjectNode json, PlannedLink link) {
    strings(json.put("name", link.name()), "endpoints", link.endpoints());
  }

  private static void directions(ObjectNode json, LinkChange change) {
    values(json.putObject("forward"), Quantities.describe(change.forward()));
    values(json.putObject("reverse"), Quantities.describe(change.reverse()));
  }

  private static void values(ObjectNode json, Map<?, ?> values) {
    values.forEach(
        (key, value) -> {
          if (value instanceof Map<?, ?> nested) {
            values(json.putObject(key.toString()), nested);
          } else if (value instanceof Integer number) {
            json.put(key.toString(), number);
          } else {
            json.put(key.toString(), value.toString());
          }
        });
  }

  private static void strings(ObjectNode json, String key, List<String> strings) {
    ArrayNode array = json.putArray(key);
    strings.forEach(array::add);
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
