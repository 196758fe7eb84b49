package io.haulbed.orchestrator.report.graph;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a drawing shows. Equal topologies give equal drawings. */
public record Topology(List<Node> nodes, List<Link> links) {
  private static final List<String> SHOWN_VALUES = List.of("rate", "delay", "loss");
  private static final Set<String> UNIMPAIRED = Set.of("", "unlimited", "0s", "0%");

  /**
   * A host or a switch.
   *
   * @param label what an imported file calls it; empty if nothing
   * @param position where it starts, in metres
   */
  public record Node(String name, boolean host, String label, @Nullable Point position) {}

  /**
   * A link between the nodes at places {@code a} and {@code b}.
   *
   * @param values its rate, delay and loss in words, where they are set
   */
  public record Link(String name, int a, int b, List<String> values, @Nullable Radio radio) {
    /** Its values, after those of its radio. */
    List<String> words() {
      List<String> words = new ArrayList<>();
      if (radio != null) {
        words.add("ch " + radio.channel());
        words.add(radio.inRange() ? radio.phyRate() : "out of range");
      }
      words.addAll(values);
      return words;
    }
  }

  /** What a radio link starts with. */
  public record Radio(int channel, String phyRate, boolean inRange) {}

  /**
   * Reads a plan in the form that {@code validate --json} prints.
   *
   * @throws IllegalArgumentException if it is no such plan
   */
  public static Topology of(JsonNode plan) {
    List<Node> nodes = new ArrayList<>();
    Map<String, Integer> places = new HashMap<>();
    for (JsonNode node : plan.path("nodes")) {
      String name = node.path("name").asText();
      places.put(name, nodes.size());
      boolean host = node.path("kind").asText().equals("host");
      nodes.add(new Node(name, host, node.path("label").asText(), position(node)));
    }
    List<Link> links = new ArrayList<>();
    for (JsonNode link : plan.path("links")) {
      String name = link.path("name").asText();
      Integer a = places.get(link.path("endpoints").path(0).asText());
      Integer b = places.get(link.path("endpoints").path(1).asText());
      if (a == null || b == null || a.equals(b)) {
        throw new IllegalArgumentException("link " + name + " does not join two of its nodes");
      }
      links.add(new Link(name, a, b, values(link), radio(link)));
    }
    return new Topology(nodes, links);
  }

  /** The shape and the radios, which the variants of a sweep over link values share. */
  public Topology withoutValues() {
    return new Topology(
        nodes,
        links.stream()
            .map(link -> new Link(link.name, link.a, link.b, List.of(), link.radio))
            .toList());
  }

  private static @Nullable Point position(JsonNode node) {
    JsonNode position = node.path("position");
    if (position.isMissingNode()) {
      return null;
    }
    Point point =
        new Point(position.path(0).asDouble(Double.NaN), position.path(1).asDouble(Double.NaN));
    if (!Double.isFinite(point.distanceTo(new Point(0, 0)))) {
      throw new IllegalArgumentException(
          "the position of " + node.path("name").asText() + " is not two numbers");
    }
    return point;
  }

  private static @Nullable Radio radio(JsonNode link) {
    if (!link.hasNonNull("channel")) {
      return null;
    }
    String phyRate =
        bothWays(link.at("/forward/phy-rate").asText(), link.at("/reverse/phy-rate").asText());
    return new Radio(link.path("channel").asInt(), phyRate, link.path("in-range").asBoolean(true));
  }

  private static String bothWays(String forward, String reverse) {
    return forward.equals(reverse) ? forward : forward + " / " + reverse;
  }

  private static List<String> values(JsonNode link) {
    List<String> values = new ArrayList<>();
    for (String key : SHOWN_VALUES) {
      String forward = link.path("forward").path(key).asText();
      String reverse = link.path("reverse").path(key).asText();
      if (!UNIMPAIRED.contains(forward) || !UNIMPAIRED.contains(reverse)) {
        values.add(bothWays(forward, reverse));
      }
    }
    return values;
  }
}
