package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Interferer;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Reads the events that move nodes, switch radios and bring interferers. */
final class RadioEvents {
  private final Network network;
  private final Map<String, Set<Integer>> channels;

  RadioEvents(Network network) {
    this.network = network;
    channels = network.channelsInUse();
  }

  static Effect.Move move(Fields fields, Network network) {
    fields.requireFor(
        "move", "{at: 5s, move: s2, waypoints: [[100m, 0m]], speed: 2m/s}", "waypoints", "speed");
    String node =
        fields.optional(
            "move",
            value -> {
              String name = network.node(value).name();
              if (network.sites().of(name).place() == null) {
                throw network.isComplete()
                    ? value.invalid(name + " has no 'position' to move from")
                    : Problems.alreadyReported();
              }
              return name;
            });
    List<Place> waypoints = fields.optional("waypoints", RadioEvents::waypoints);
    Double speed = fields.optional("speed", RadioUnits::speed);
    return new Effect.Move(Problems.need(node), Problems.need(waypoints), Problems.need(speed));
  }

  /** Names the nodes whose moves bring a neighbour in range only after the run has ended. */
  void warnOfLateArrivals(Terrain terrain, Duration duration, Problems problems) {
    if (!network.isComplete()) {
      return;
    }
    Set<String> alone = new TreeSet<>(channels.keySet());
    for (Link link : network.links()) {
      Integer channel = link.behaviour().channel();
      if (channel != null
          && (!terrain.places(link.a(), link.b())
              || terrain.everInRange(link.a(), link.b(), channel, duration))) {
        alone.remove(link.a());
        alone.remove(link.b());
      }
    }
    for (String node : alone) {
      problems.warn(
          network.sites().of(node).position(),
          node + " is out of everyone's range for the whole run of " + Quantities.format(duration));
    }
  }

  /** With no channel, all of the node's radios. */
  Effect switchRadios(Fields fields, String action) {
    String node = Problems.need(fields.optional(action, this::radioNode));
    if (fields.has("channel")) {
      Radio radio = Problems.need(fields.optional("channel", value -> radio(node, value)));
      return new Effect.SwitchRadios(List.of(radio), action.equals("radio-on"));
    }
    List<Radio> radios =
        channelsOf(node).stream().map(channel -> new Radio(node, channel)).toList();
    return new Effect.SwitchRadios(radios, action.equals("radio-on"));
  }

  Effect interfererOn(Fields fields, Problems problems) {
    fields.requireFor(
        "interferer-on",
        "{at: 5s, interferer-on: oven, channel: 11, load: 30%}",
        "channel",
        "load");
    String name = fields.optional("interferer-on", Values::safeName);
    Integer channel = fields.optional("channel", RadioUnits::channel);
    Ratio load = fields.optional("load", Units::ratio);
    List<String> near =
        fields.optional(
            "near",
            value -> {
              List<String> nodes = Values.oneOrMore(value).stream().map(this::radioNode).toList();
              if (nodes.isEmpty()) {
                throw Values.unexpected(value, "nodes such as [s1, s2]");
              }
              return nodes;
            },
            List.of());
    Interferer interferer =
        new Interferer(Problems.need(name), Problems.need(channel), Problems.need(load), near);
    if (!isHeard(interferer)) {
      problems.warn(
          fields.position(),
          "no radio "
              + (near.isEmpty() ? "" : "near it ")
              + "is on channel "
              + channel
              + ", so this interferer changes nothing");
    }
    return new Effect.InterfererOn(interferer);
  }

  private boolean isHeard(Interferer interferer) {
    return !network.isComplete()
        || channels.keySet().stream()
            .anyMatch(
                node ->
                    channelsOf(node).stream()
                        .anyMatch(channel -> interferer.reaches(new Radio(node, channel))));
  }

  /** A node that has a radio link. */
  String radioNode(Value value) {
    String name = network.node(value).name();
    if (channelsOf(name).isEmpty()) {
      throw network.isComplete()
          ? value.invalid(name + " has no radio link")
          : Problems.alreadyReported();
    }
    return name;
  }

  Radio radio(String node, Value value) {
    int channel = RadioUnits.channel(value);
    if (!channelsOf(node).contains(channel)) {
      throw network.isComplete()
          ? value.invalid(
              node + " has no link on channel " + channel + ", only on " + channelsOf(node))
          : Problems.alreadyReported();
    }
    return new Radio(node, channel);
  }

  private Set<Integer> channelsOf(String node) {
    return channels.getOrDefault(node, Set.of());
  }

  private static List<Place> waypoints(Value value) {
    String example = "[[100m, 0m], [100m, 50m]]";
    List<Value> items = Values.list(value, example);
    if (items.isEmpty() || items.get(0) instanceof Value.Scalar) {
      throw Values.unexpected(value, "a list of places such as " + example);
    }
    return items.stream().map(RadioUnits::place).toList();
  }
}
