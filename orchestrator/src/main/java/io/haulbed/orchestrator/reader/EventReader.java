package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads {@code events:}. */
final class EventReader {
  private static final List<String> ACTIONS =
      List.of(
          "break",
          "restore",
          "impair",
          "stop",
          "start",
          "exec",
          "flap",
          "cpu-load",
          "move",
          "radio-off",
          "radio-on",
          "interferer-on",
          "interferer-off",
          "migrate");

  /** The actions that each further key goes with. Link values go with {@code impair}. */
  private static final Map<String, List<String>> OWNERS =
      Map.of(
          "silent",
          List.of("break", "flap"),
          "command",
          List.of("exec"),
          "to",
          List.of("migrate"),
          "load",
          List.of("cpu-load", "interferer-on"),
          "for",
          List.of("cpu-load"),
          "waypoints",
          List.of("move"),
          "speed",
          List.of("move"),
          "near",
          List.of("interferer-on"),
          "channel",
          List.of("radio-off", "radio-on", "interferer-on"));

  private final Network network;
  private final Profiles profiles;
  private final RunLength runLength;
  private final Problems problems;
  private final List<LinkReference> linksBetweenSwitches;
  private final EventOrder order;
  private final RadioEvents radios;
  private final Terrain terrain;
  private final FlapReader flaps;

  EventReader(
      Network network, Profiles profiles, Terrain terrain, RunLength runLength, Problems problems) {
    this.radios = new RadioEvents(network);
    this.terrain = terrain;
    this.network = network;
    this.profiles = profiles;
    this.runLength = runLength;
    this.problems = problems;
    this.linksBetweenSwitches = network.linksBetweenSwitches();
    this.flaps = new FlapReader(linksBetweenSwitches, runLength, problems);
    this.order = new EventOrder(network, problems);
  }

  /** The events in order of time. */
  List<Event> read(Fields root) {
    List<Event> events = new ArrayList<>();
    for (Value entry : root.optional("events", EventReader::entries, List.<Value>of())) {
      if (!problems.succeeds(
          () -> events.addAll(events(Fields.of(entry, Section.EVENT, problems))))) {
        order.missing(
            entry instanceof Value.Mapping keys
                ? ACTIONS.stream().filter(keys.members()::containsKey).toList()
                : List.of());
      }
    }
    events.sort(Comparator.comparing(Event::at));
    order.check(events);
    radios.warnOfLateArrivals(terrain, runLength.duration(), problems);
    return List.copyOf(events);
  }

  private static List<Value> entries(Value value) {
    List<Value> entries = Values.list(value, "[" + Section.EVENT.example() + "]");
    Values.checkCount(value, entries.size(), Limits.EVENTS, "events");
    return entries;
  }

  private List<Event> events(Fields fields) {
    fields.require("at");
    Duration at = fields.optional("at", Units::time);
    if (at != null) {
      runLength.includeEvent(at, "the event at " + Quantities.format(at), fields.position("at"));
    }
    String action = fields.oneOf(ACTIONS);
    forbidOthersKeys(fields, action);
    if (action.equals("flap")) {
      return flaps.read(fields, at);
    }
    Effect effect =
        switch (action) {
          case "break" -> {
            boolean silent = fields.optional("silent", Values::flag, false);
            yield new Effect.Break(links(fields, action), silent);
          }
          case "restore" -> new Effect.Restore(links(fields, action));
          case "impair" -> impair(fields);
          case "stop" -> new Effect.Stop(target(fields, action));
          case "start" -> new Effect.Start(target(fields, action));
          case "exec" -> exec(fields);
          case "migrate" -> MigrationReader.read(fields, network);
          case "cpu-load" -> cpuLoad(fields, at);
          case "move" -> move(fields);
          case "radio-off", "radio-on" -> radios.switchRadios(fields, action);
          case "interferer-on" -> radios.interfererOn(fields, problems);
          default ->
              new Effect.InterfererOff(Problems.need(fields.optional(action, Values::safeName)));
        };
    return List.of(new Event(Problems.need(at), effect, fields.position()));
  }

  private static void forbidOthersKeys(Fields fields, String action) {
    for (String key : Section.EVENT.keys()) {
      List<String> owners = OWNERS.getOrDefault(key, List.of("impair"));
      if (key.equals("channel") && action.equals("impair")) {
        fields.forbid(key, LinkValues.FIXED_CHANNEL);
      } else if (!key.equals("at") && !ACTIONS.contains(key) && !owners.contains(action)) {
        String names = owners.stream().map(Problem::quote).collect(Collectors.joining(" or "));
        fields.forbid(key, "goes with " + names + ", not with " + quote(action));
      }
    }
  }

  private Effect cpuLoad(Fields fields, @Nullable Duration at) {
    Ratio load = fields.optional("load", Units::ratio, Ratio.ALL);
    Duration length =
        fields.optional("for", value -> Units.time(value, RunLength.MIN, Limits.RUN_TIME));
    if (at != null && length != null) {
      runLength.allowFor(at.plus(length));
    }
    return new Effect.LoadCpu(
        Problems.need(fields.optional("cpu-load", network::node)).name(), load, length);
  }

  private Effect move(Fields fields) {
    Effect.Move move = RadioEvents.move(fields, network);
    runLength.allowFor(requireNonNull(terrain.tracks().get(move.node())).end());
    return move;
  }

  private List<LinkReference> links(Fields fields, String action) {
    return Problems.need(fields.optional(action, value -> network.links(value, problems)));
  }

  private String target(Fields fields, String action) {
    return Problems.need(
        fields.optional(
            action,
            value -> {
              List<String> daemons =
                  action.equals("exec")
                      ? List.of(Node.CONTROLLER)
                      : List.of(Node.CONTROLLER, Node.AGENTS);
              if (value instanceof Value.Scalar name
                  && network.find(name.text()) == null
                  && Suggestions.nearest(name.text(), daemons).isPresent()) {
                return Values.choice(value, "node", daemons);
              }
              return network.node(value).name();
            }));
  }

  private Effect impairController(Fields fields) {
    Section.LINK_VALUES.keys().stream()
        .filter(key -> !key.equals("control-loss"))
        .forEach(
            key ->
                fields.forbid(
                    key, "is not for the controller's link, which takes only 'control-loss'"));
    fields.require("control-loss");
    return new Effect.ImpairController(
        Problems.need(fields.optional("control-loss", Units::ratio)));
  }

  private Effect impair(Fields fields) {
    if (fields.value("impair") instanceof Value.Scalar target
        && target.text().equals(Node.CONTROLLER)
        && !network.hasLink(target.text())) {
      return impairController(fields);
    }
    int failures = problems.failures();
    LinkBehaviour behaviour = profiles.behaviour(fields, problems);
    if (behaviour.equals(LinkBehaviour.NONE)
        && failures == problems.failures()
        && !fields.hasUnknownKeys()) {
      problems.add(
          fields.position(),
          "'impair' needs a value to change, as in {at: 5s, impair: [s1, s2], loss: 20%}");
    }
    if (!(fields.value("impair") instanceof Value.Scalar name && name.text().equals("all"))) {
      return impair(links(fields, "impair"), behaviour, fields);
    }
    if (linksBetweenSwitches.isEmpty() && network.isComplete()) {
      throw name.invalid("'impair: all' changes the links between switches, and there are none");
    }
    return impair(linksBetweenSwitches, behaviour, fields);
  }

  private Effect impair(List<LinkReference> links, LinkBehaviour behaviour, Fields fields) {
    if (behaviour.hasRadioValues() && network.isComplete()) {
      links.stream()
          .map(network::link)
          .filter(link -> link.behaviour().channel() == null)
          .findFirst()
          .ifPresent(link -> problems.add(fields.position(), LinkSettings.notRadio(link.name())));
    }
    return new Effect.Impair(links, behaviour);
  }

  private Effect exec(Fields fields) {
    if (!fields.mentions("command")) {
      problems.add(
          fields.position(),
          "'exec' needs a 'command', as in {at: 3s, exec: h1, command: [ip, addr]}");
    }
    List<String> command = fields.optional("command", Values::command);
    return new Effect.Exec(target(fields, "exec"), Problems.need(command));
  }
}
