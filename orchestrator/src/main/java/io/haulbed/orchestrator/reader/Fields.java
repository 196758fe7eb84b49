package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A map that is read as one {@link Section}. Unknown keys and bad values are reported and reading
 * goes on; a value that is absent or bad comes back as null.
 */
final class Fields {
  private final Value.Mapping mapping;
  private final Section section;
  private final Problems problems;
  private final Set<String> misspelt = new HashSet<>();
  private boolean hasUnknownKeys;

  private Fields(Value.Mapping mapping, Section section, Problems problems) {
    this.mapping = mapping;
    this.section = section;
    this.problems = problems;
  }

  /** Throws if the value is not a map. */
  static Fields of(Value value, Section section, Problems problems) {
    Fields fields = new Fields(Values.mapping(value, section.example()), section, problems);
    fields.mapping.members().values().forEach(member -> fields.checkKey(member.key()));
    return fields;
  }

  Position position() {
    return mapping.position();
  }

  /** Where a key's value stands, or where the map does if the key is absent. */
  Position position(String key) {
    return requireNonNullElse(value(key), mapping).position();
  }

  boolean has(String key) {
    return value(key) != null;
  }

  /** Whether the key is there, or an unknown key was probably meant as it. */
  boolean mentions(String key) {
    return has(key) || isMisspelt(key);
  }

  boolean isMisspelt(String key) {
    return !has(key) && misspelt.contains(key);
  }

  boolean hasUnknownKeys() {
    return hasUnknownKeys;
  }

  @Nullable Value value(String key) {
    if (!section.keys().contains(key)) {
      throw new IllegalArgumentException(section + " has no key " + key);
    }
    return mapping.get(key);
  }

  <T> @Nullable T optional(String key, Function<Value, T> reader) {
    Value value = value(key);
    return value == null ? null : problems.attempt(() -> readNaming(key, value, reader));
  }

  <T> T optional(String key, Function<Value, T> reader, T fallback) {
    return requireNonNullElse(optional(key, reader), fallback);
  }

  /**
   * A map under a key. One that is absent or bad reads as empty, so its keys take their defaults.
   */
  Fields section(String key, Section inner) {
    return optional(
        key,
        value -> of(value, inner, problems),
        new Fields(new Value.Mapping(Map.of(), position()), inner, problems));
  }

  /** Reports, in one message, the keys that must be there and are not. */
  void require(String... keys) {
    require(section.title(), section.example(), List.of(keys));
  }

  /** Reports the keys that must go with another and do not. */
  void requireFor(String key, String example, String... keys) {
    require(quote(key), example, List.of(keys));
  }

  private void require(String subject, String example, List<String> keys) {
    List<String> missing = keys.stream().filter(key -> !mentions(key)).map(Problem::quote).toList();
    if (!missing.isEmpty()) {
      problems.add(
          position(), subject + " needs " + String.join(" and ", missing) + ", as in " + example);
    }
  }

  /** Reports a key that the section has, but that makes no sense beside the others. */
  void forbid(String key, String reason) {
    if (has(key)) {
      problems.add(position(key), quote(key) + " " + reason);
    }
  }

  /** The one of several keys that decides what the map means. Throws unless there is just one. */
  String oneOf(List<String> choices) {
    List<String> present = mapping.members().keySet().stream().filter(choices::contains).toList();
    if (present.size() > 1) {
      throw position(present.get(1))
          .invalid(
              section.title()
                  + " takes only one of "
                  + quote(present.get(0))
                  + " and "
                  + quote(present.get(1)));
    }
    if (present.isEmpty()) {
      throw hasUnknownKeys
          ? Problems.alreadyReported()
          : position()
              .invalid(
                  section.title()
                      + " needs one of "
                      + String.join(", ", choices)
                      + ", as in "
                      + section.example());
    }
    return present.get(0);
  }

  private void checkKey(Value.Scalar key) {
    if (section.keys().contains(key.text())) {
      return;
    }
    hasUnknownKeys = true;
    Optional<String> nearest = section.nearestKey(key.text());
    nearest.ifPresent(misspelt::add);
    // In {delay:5ms}, YAML sees one key and no value.
    String beforeColon = key.text().split(":", 2)[0];
    String hint;
    if (section.keys().contains(beforeColon)) {
      misspelt.add(beforeColon);
      hint = "; put a space after the colon";
    } else {
      hint =
          nearest
              .map(Suggestions::didYouMean)
              .orElseGet(() -> "; the keys are " + String.join(", ", section.keys()));
    }
    problems.add(
        key.position(), "unknown key " + quote(key.text()) + " in " + section.title() + hint);
  }

  /** A line often holds several keys, so a cause starts with the one that it is about. */
  static <T> T readNaming(String key, Value value, Function<Value, T> reader) {
    try {
      return reader.apply(value);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.problems().stream()
              .map(
                  problem ->
                      problem.position().equals(value.position())
                          ? new Problem(problem.position(), key + ": " + problem.cause())
                          : problem)
              .toList());
    }
  }
}
