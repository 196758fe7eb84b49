package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.scenario.NodeKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A scenario as an importer found it, with the source's names. It may break Haulbed's rules until
 * {@link #finish} has fitted it. Values are held under their scenario keys, as text, lists and
 * maps.
 */
public final class Draft {
  /** A host or a switch. */
  public record Node(String name, NodeKind kind, Map<String, Object> values) {}

  /**
   * One end of a link.
   *
   * @param port its number in the source, which gives the order of the node's links
   * @param device its name in the source, where the user chose one
   */
  public record End(String node, int port, @Nullable String device) {}

  /** A link. Forward runs from {@code a} to {@code b}. */
  public record Link(End a, End b, Map<String, Object> forward, Map<String, Object> reverse) {
    public List<End> ends() {
      return List.of(a, b);
    }

    public String label() {
      return a.node() + "--" + b.node();
    }
  }

  /** A flow between two hosts. */
  public record Flow(
      String name, String type, String from, String to, Map<String, Object> values) {}

  final String name;
  final String origin;
  final Map<String, Node> nodes = new LinkedHashMap<>();
  final List<Link> links = new ArrayList<>();
  final List<Flow> flows = new ArrayList<>();
  final Map<String, Object> control = new LinkedHashMap<>();
  final Omissions omissions;

  /** Starts an empty draft. The origin is the command or file that it comes from. */
  public Draft(String name, String origin, Omissions omissions) {
    this.name = name;
    this.origin = origin;
    this.omissions = omissions;
  }

  public void add(Node node) {
    nodes.put(node.name(), node);
  }

  public void add(Link link) {
    links.add(link);
  }

  public void add(Flow flow) {
    flows.add(flow);
  }

  public void setControl(String key, Object value) {
    control.put(key, value);
  }

  /** Fits the draft to Haulbed's rules, and writes it as a scenario that is valid. */
  public Conversion finish() {
    Wiring.fit(this);
    Names.fit(this);
    Refusals.remove(this);
    return new Conversion(ScenarioText.of(this), omissions.lines());
  }

  boolean isHost(End end) {
    Node node = nodes.get(end.node());
    return node != null && node.kind() == NodeKind.HOST;
  }
}
