package io.haulbed.orchestrator.report.graph;

import java.util.List;
import java.util.stream.Collectors;

/** A topology in Graphviz's language. Nodes carry their places, which {@code neato -n} keeps. */
public final class Dot {
  private Dot() {}

  public static String of(String name, Topology topology) {
    Layout layout = new Layout(topology);
    ChannelColours colours = ChannelColours.of(topology);
    StringBuilder dot = new StringBuilder("graph " + quoted(List.of(name)) + " {\n");
    dot.append("  node [fontname=Helvetica, fontsize=12, width=0.4, height=0.33];\n");
    dot.append("  edge [fontname=Helvetica, fontsize=9];\n");
    for (int i = 0; i < topology.nodes().size(); i++) {
      Topology.Node node = topology.nodes().get(i);
      dot.append("  ").append(id(node));
      dot.append(" [shape=").append(node.host() ? "ellipse" : "box");
      // In Graphviz, y grows upwards.
      dot.append(", pos=\"").append(Math.round(layout.node(i).x()));
      dot.append(',').append(Math.round(-layout.node(i).y())).append('"');
      if (!node.label().isEmpty()) {
        dot.append(", label=").append(quoted(List.of(node.name(), node.label())));
      }
      dot.append("];\n");
    }
    for (Topology.Link link : topology.links()) {
      dot.append("  ").append(id(topology.nodes().get(link.a())));
      dot.append(" -- ").append(id(topology.nodes().get(link.b())));
      dot.append(" [tooltip=").append(quoted(List.of(link.name())));
      if (!link.words().isEmpty()) {
        dot.append(", label=").append(quoted(link.words()));
      }
      Topology.Radio radio = link.radio();
      if (radio != null) {
        dot.append(
            ", style=dashed, color=\"%1$s\", fontcolor=\"%1$s\""
                .formatted(
                    radio.inRange()
                        ? colours.colour(radio.channel())
                        : ChannelColours.OUT_OF_RANGE));
      }
      dot.append("];\n");
    }
    return dot.append("}\n").toString();
  }

  private static String id(Topology.Node node) {
    return quoted(List.of(node.name()));
  }

  /** Graphviz reads backslash sequences and HTML entities even between quotes. */
  private static String quoted(List<String> lines) {
    return lines.stream()
        .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
        .map(line -> line.replaceAll("\\p{Cntrl}", " "))
        .collect(Collectors.joining("\\n", "\"", "\""));
  }
}
