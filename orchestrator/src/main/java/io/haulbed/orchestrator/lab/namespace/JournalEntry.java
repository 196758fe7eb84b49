package io.haulbed.orchestrator.lab.namespace;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.Detection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;

/** Turns a daemon's journal line into an entry of the timeline, with names for datapath IDs. */
final class JournalEntry {
  private static final Set<String> FRAMING = Set.of("nanos", "type", "timeline");

  private JournalEntry() {}

  static Detection read(JsonNode entry, LongFunction<String> switchName) {
    Map<String, Object> details = new LinkedHashMap<>();
    entry.forEachEntry(
        (key, value) -> {
          if (key.equals("dpid") || key.endsWith("_dpid")) {
            details.put(key.replace("dpid", "node"), switchName.apply(value.asLong()));
          } else if (key.equals("dpids") || key.endsWith("_dpids")) {
            details.put(
                key.replace("dpids", "path"),
                value.valueStream().map(id -> switchName.apply(id.asLong())).toList());
          } else if (!FRAMING.contains(key) && !value.isNull()) {
            details.put(key, plain(value));
          }
        });
    return new Detection(entry.path("nanos").asLong(), entry.path("type").asText(), details);
  }

  private static Object plain(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(JournalEntry::plain).toList();
    }
    if (value.isFloatingPointNumber()) {
      return Math.round(value.asDouble() * 1e4) / 1e4;
    }
    return value.isNumber()
        ? value.numberValue()
        : value.isBoolean() ? (Object) value.asBoolean() : value.asText();
  }
}
