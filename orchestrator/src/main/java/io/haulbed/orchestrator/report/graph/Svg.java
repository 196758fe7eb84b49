package io.haulbed.orchestrator.report.graph;

import static io.haulbed.orchestrator.report.graph.Markup.escape;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/**
 * A topology as an SVG file. It is styled by attributes, which every editor and converter reads.
 * The report's scripts find its parts by {@code data-node}, {@code data-link} and {@code
 * data-caption}.
 */
public final class Svg {
  /** With more links than this, their values show only as tooltips. */
  private static final int MOST_CAPTIONED_LINKS = 40;

  /** Their captions run along them, and so need less room. */
  private static final int MOST_CAPTIONED_RADIO_LINKS = 150;

  private static final String RADIO_LINE = "stroke-width=\"1.6\" stroke-dasharray=\"5 3\"";
  private static final double KEY_ENTRY = 110;
  private static final double MARGIN = 22;
  private static final double CAPTION_CHARACTER = 5.6;
  private static final double CAPTION_LINE = 10;

  private final Topology topology;
  private final Layout layout;
  private final ChannelColours colours;
  private final StringBuilder shapes = new StringBuilder();
  private final StringBuilder captions = new StringBuilder();
  private final List<Point> extremes = new ArrayList<>();

  private Svg(Topology topology) {
    this.topology = topology;
    this.layout = new Layout(topology);
    this.colours = ChannelColours.of(topology);
  }

  public static String of(Topology topology) {
    return new Svg(topology).draw();
  }

  private String draw() {
    boolean captioned =
        topology.links().stream().filter(link -> !link.values().isEmpty()).count()
            <= MOST_CAPTIONED_LINKS;
    shapes.append("<g class=\"links\" fill=\"none\" stroke=\"#8a939b\" stroke-width=\"2\">\n");
    for (int i = 0; i < topology.links().size(); i++) {
      link(topology.links().get(i), layout.link(i), captioned);
    }
    shapes.append("</g>\n<g class=\"nodes\" font-size=\"12\">\n");
    for (int i = 0; i < topology.nodes().size(); i++) {
      node(topology.nodes().get(i), layout.node(i));
    }
    shapes.append("</g>\n");
    radioCaptions(captioned);
    key();

    Bounds bounds = Bounds.around(extremes);
    String width = number(bounds.width() + 2 * MARGIN);
    String height = number(bounds.height() + 2 * MARGIN);
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="%s %s %s" \
        font-family="Helvetica, Arial, sans-serif" text-anchor="middle">
        %s<g font-size="9" fill="#39424a">
        %s</g>
        </svg>
        """
        .formatted(
            width,
            height,
            pair(new Point(bounds.left() - MARGIN, bounds.top() - MARGIN)),
            width,
            height,
            shapes,
            captions);
  }

  private void link(Topology.Link link, Curve curve, boolean captioned) {
    extremes.add(curve.at(0.5));
    Topology.Radio radio = link.radio();
    String style = "";
    if (radio != null) {
      String colour =
          radio.inRange() ? colours.colour(radio.channel()) : ChannelColours.OUT_OF_RANGE;
      style =
          " data-colour=\"%s\" stroke=\"%s\" %s"
              .formatted(colours.colour(radio.channel()), colour, RADIO_LINE);
    }
    shapes.append(
        "<path data-link=\"%s\"%s d=\"M %s Q %s %s\"><title>%s</title></path>\n"
            .formatted(
                escape(link.name()),
                style,
                pair(curve.from()),
                pair(curve.control()),
                pair(curve.to()),
                escape((link.name() + " " + String.join(", ", link.words())).strip())));
    if (captioned && radio == null) {
      // The captions of parallel links bend to opposite sides, and so slide apart.
      Point bend = curve.at(0.5).minus(curve.from().plus(curve.to()).times(0.5));
      Point middle = curve.at(0.5).plus(bend.times(Math.min(1, 12 / length(bend))));
      for (int line = 0; line < link.values().size(); line++) {
        double down = CAPTION_LINE * (line - (link.values().size() - 1) / 2.0);
        caption(link.values().get(line), middle.plus(new Point(0, down)));
      }
    }
  }

  /** A link that is out of range has a hidden caption, which the report shows later. */
  private void radioCaptions(boolean withValues) {
    long count = topology.links().stream().filter(link -> link.radio() != null).count();
    if (count == 0 || count > MOST_CAPTIONED_RADIO_LINKS) {
      return;
    }
    RadioCaptions room = new RadioCaptions(topology, layout);
    for (int i = 0; i < topology.links().size(); i++) {
      Topology.Link link = topology.links().get(i);
      Topology.Radio radio = link.radio();
      if (radio == null) {
        continue;
      }
      List<String> words = new ArrayList<>(List.of(radio.channel() + ": " + radio.phyRate()));
      if (withValues) {
        words.addAll(link.values());
      }
      String text = String.join(", ", words);
      double width = 0.85 * CAPTION_CHARACTER * text.length();
      RadioCaptions.Spot spot = room.take(layout.link(i), width);
      extremes.addAll(spot.points(width));
      captions.append(
          "<text data-caption=\"%s\" transform=\"translate(%s) rotate(%s)\" y=\"3\" fill=\"%s\"%s>%s</text>\n"
              .formatted(
                  escape(link.name()),
                  pair(spot.at()),
                  number(Math.toDegrees(spot.angle())),
                  colours.colour(radio.channel()),
                  radio.inRange() ? "" : " display=\"none\"",
                  escape(text)));
    }
  }

  /** The channels' colours and a map's scale, in rows under the drawing. */
  private void key() {
    Bounds drawing = Bounds.around(extremes);
    int columns = (int) Math.max(2, drawing.width() / KEY_ENTRY);
    int entry = 0;
    for (int channel : colours.channels()) {
      String line = "stroke=\"%s\" %s".formatted(colours.colour(channel), RADIO_LINE);
      keyEntry(drawing, entry++, columns, "d=\"M0 0h29\" " + line, 29, "channel " + channel);
    }
    if (layout.pixelsPerMetre().isPresent()) {
      double scale = layout.pixelsPerMetre().get();
      BigDecimal metres = new BigDecimal(80 / scale, new MathContext(1, RoundingMode.DOWN));
      double length = metres.doubleValue() * scale;
      String bar = "d=\"M0 -4v4h%s v-4\" stroke=\"#39424a\"".formatted(number(length));
      keyEntry(drawing, entry, columns, bar, length, metres.toPlainString() + " m");
    }
  }

  private void keyEntry(
      Bounds drawing, int entry, int columns, String line, double length, String text) {
    int row = entry / columns;
    Point at =
        new Point(
            drawing.left() + entry % columns * KEY_ENTRY,
            drawing.top() + drawing.height() + 26 + 16 * row);
    extremes.add(at.plus(new Point(length + 7 * text.length(), 0)));
    captions.append(
        """
        <g transform="translate(%s)"><path fill="none" %s/>\
        <text x="%s" y="4" font-size="12" text-anchor="start">%s</text></g>
        """
            .formatted(pair(at), line, number(length + 5), text));
  }

  private void node(Topology.Node node, Point at) {
    Point half = new Point(NodeBox.width(node) / 2, NodeBox.HEIGHT / 2);
    extremes.addAll(List.of(at.minus(half), at.plus(half)));
    shapes.append(
        """
        <g data-node="%s" transform="translate(%s)"><title>%s</title>\
        <rect x="%s" y="%s" width="%s" height="%s" %s/><text y="4" fill="%s">%s</text></g>
        """
            .formatted(
                escape(node.name()),
                pair(at),
                escape((node.name() + " " + node.label()).strip()),
                number(-half.x()),
                number(-half.y()),
                number(2 * half.x()),
                number(2 * half.y()),
                node.host()
                    ? "rx=\"12\" fill=\"#fff\" stroke=\"#39424a\""
                    : "rx=\"3\" fill=\"#39424a\"",
                node.host() ? "#1b2127" : "#fff",
                escape(NodeBox.shortened(node.name()))));
    if (!node.label().isEmpty()) {
      caption(NodeBox.shortened(node.label()), at.plus(new Point(0, half.y() + 7)));
    }
  }

  private void caption(String text, Point at) {
    Point half = new Point(CAPTION_CHARACTER * text.length() / 2, CAPTION_LINE / 2);
    extremes.addAll(List.of(at.minus(half), at.plus(half)));
    captions.append(
        """
        <g transform="translate(%s)"><rect x="%s" y="-5" width="%s" height="10" fill="#fff" \
        fill-opacity="0.9"/><text y="3">%s</text></g>
        """
            .formatted(pair(at), number(-half.x()), number(2 * half.x()), escape(text)));
  }

  private static double length(Point direction) {
    return direction.distanceTo(new Point(0, 0));
  }

  private static String pair(Point point) {
    return number(point.x()) + " " + number(point.y());
  }

  private static String number(double value) {
    return Long.toString(Math.round(value));
  }
}
