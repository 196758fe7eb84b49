package io.haulbed.orchestrator.convert.containerlab;

import io.haulbed.orchestrator.reader.source.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads YAML values of an expected shape. A key with nothing under it counts as absent. */
final class Shapes {
  private Shapes() {}

  /** A copy from which the caller takes what it carries, so that the rest can be listed. */
  static Map<String, Value> map(@Nullable Value value, String what) {
    Map<String, Value> members = new LinkedHashMap<>();
    if (value instanceof Value.Mapping mapping) {
      mapping.members().forEach((key, member) -> members.put(key, member.value()));
    } else if (value != null && !value.isNull()) {
      throw value.invalid(what + " must be a map, not " + value.describe());
    }
    return members;
  }

  static List<Value> list(@Nullable Value value, String what) {
    if (value instanceof Value.Sequence sequence) {
      return sequence.items();
    }
    if (value != null && !value.isNull()) {
      throw value.invalid(what + " must be a list, not " + value.describe());
    }
    return List.of();
  }

  /** The text, which is empty if there is none. */
  static String text(@Nullable Value value, String what) {
    if (value == null || value.isNull()) {
      return "";
    }
    if (value instanceof Value.Scalar scalar) {
      return scalar.text();
    }
    throw value.invalid(what + " must be text, not " + value.describe());
  }
}
