package io.haulbed.orchestrator.convert.mininet;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.reader.Suggestions;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Position;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The value of an mn option, such as {@code tree,2,fanout=3}.
 *
 * @param written the option with its value
 */
record Spec(String written, String name, List<String> arguments, Map<String, String> keywords) {
  static Spec parse(String option, String text) {
    List<String> parts = List.of(text.split(",", -1));
    List<String> arguments = new ArrayList<>();
    Map<String, String> keywords = new LinkedHashMap<>();
    for (String part : parts.subList(1, parts.size())) {
      int equals = part.indexOf('=');
      if (equals < 0) {
        arguments.add(part);
      } else {
        keywords.put(part.substring(0, equals), part.substring(equals + 1));
      }
    }
    return new Spec(option + " " + text, parts.get(0), arguments, keywords);
  }

  boolean isBare() {
    return arguments.isEmpty() && keywords.isEmpty();
  }

  InvalidInputException invalid(String cause) {
    return new Position(written, 0).invalid(cause);
  }

  InvalidInputException unknown(Collection<String> names) {
    return invalid("unknown name " + quote(name) + Suggestions.hint(name, names));
  }
}
