package io.haulbed.orchestrator.convert;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;

/** Writes text, lists and maps in YAML's flow style, with quotes only where they are needed. */
final class Yaml {
  private static final Pattern PLAIN = Pattern.compile("(?!null$)\\w([\\w./%:-]*[\\w%])?");

  private Yaml() {}

  static String of(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Yaml::of).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return "{" + members(map) + "}";
    }
    String text = value.toString();
    return PLAIN.matcher(text).matches() ? text : '"' + StringEscapeUtils.escapeJava(text) + '"';
  }

  static String members(Map<?, ?> map) {
    return map.entrySet().stream()
        .map(entry -> of(entry.getKey()) + ": " + of(entry.getValue()))
        .collect(joining(", "));
  }
}
