package io.haulbed.orchestrator.convert.script;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A Python expression that can lay itself out within 100 columns.
 *
 * @param open all of an atom, or what comes before the items
 * @param separator what follows an item: a comma, or nothing between the parts of a long string
 */
record Python(String open, List<Python> items, String separator, String close) {
  private static final int WIDTH = 100;
  private static final int STRING_PART = 72;
  private static final String INDENT = "    ";

  static Python code(Object code) {
    return new Python(code.toString(), List.of(), "", "");
  }

  static Python flag(boolean value) {
    return code(value ? "True" : "False");
  }

  static Python number(double value) {
    return code(
        BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros().toPlainString());
  }

  static Python seconds(Duration time) {
    return number(time.toNanos() / 1e9);
  }

  /** A string literal in ASCII, whatever the text holds. */
  static Python text(String text) {
    List<Python> parts = new ArrayList<>();
    StringBuilder part = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (part.length() >= STRING_PART) {
        parts.add(code("\"" + part + "\""));
        part.setLength(0);
      }
      part.append(escaped(c));
    }
    parts.add(code("\"" + part + "\""));
    return parts.size() == 1 ? parts.get(0) : new Python("(", parts, "", ")");
  }

  static Python texts(List<String> texts) {
    return new Python("[", texts.stream().map(Python::text).toList(), ",", "]");
  }

  static Python call(String function, List<Python> arguments) {
    return new Python(function + "(", arguments, ",", ")");
  }

  static Python call(String function, Python... arguments) {
    return call(function, List.of(arguments));
  }

  /** An assignment of a list with one item to a line. */
  static String table(String name, String type, List<Python> rows) {
    StringBuilder table = new StringBuilder(name + ": List[" + type + "] = [");
    rows.forEach(row -> table.append('\n').append(row.layOut(INDENT, ",")));
    return table + (rows.isEmpty() ? "]\n" : "\n]\n");
  }

  /** This as a keyword argument. */
  Python named(String keyword) {
    return new Python(keyword + "=" + open, items, separator, close);
  }

  String flat() {
    return open + String.join(separator + " ", items.stream().map(Python::flat).toList()) + close;
  }

  private String layOut(String indent, String after) {
    String line = indent + flat() + after;
    if (line.length() <= WIDTH || items.isEmpty()) {
      return line;
    }
    List<String> lines = new ArrayList<>(List.of(indent + open));
    String inner = indent + INDENT;
    boolean hasRoom = false;
    for (Python item : items) {
      String last = lines.get(lines.size() - 1);
      String joined = last + " " + item.flat() + separator;
      if (hasRoom && joined.length() <= WIDTH) {
        lines.set(lines.size() - 1, joined);
      } else {
        String own = item.layOut(inner, separator);
        lines.add(own);
        hasRoom = !own.contains("\n");
      }
    }
    lines.add(indent + close + after);
    return String.join("\n", lines);
  }

  private static String escaped(int c) {
    if (c == '"' || c == '\\') {
      return "\\" + (char) c;
    }
    if (c == '\n') {
      return "\\n";
    }
    return c >= ' ' && c <= '~'
        ? Character.toString(c)
        : String.format(Locale.ROOT, c > 0xffff ? "\\U%08x" : "\\u%04x", c);
  }
}
