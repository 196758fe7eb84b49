package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the plain kinds of value. Each method throws with an example of what it expected. */
final class Values {
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d{1,100}");
  private static final Pattern SAFE_NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.-]*");
  private static final Pattern LINE_BREAK_OR_CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]");

  /** Linux passes no longer argument to a program. */
  private static final int MAX_ARGUMENT_BYTES = 128 * 1024 - 1;

  private Values() {}

  static InvalidInputException unexpected(Value value, String expected) {
    return value.invalid("expected " + expected + ", not " + value.describe());
  }

  static String text(Value value, String expected) {
    if (value instanceof Value.Scalar scalar && !scalar.text().isBlank()) {
      return scalar.text();
    }
    throw unexpected(value, expected);
  }

  /** A map; nothing at all counts as an empty one. */
  static Value.Mapping mapping(Value value, String example) {
    if (value instanceof Value.Mapping mapping) {
      return mapping;
    }
    if (value.isNull()) {
      return new Value.Mapping(Map.of(), value.position());
    }
    throw unexpected(value, "a map such as " + example);
  }

  /** A list; nothing at all counts as an empty one. */
  static List<Value> list(Value value, String example) {
    if (value instanceof Value.Sequence sequence) {
      return sequence.items();
    }
    if (value.isNull()) {
      return List.of();
    }
    throw unexpected(value, "a list such as " + example);
  }

  /** A list, or one value that stands for a list of itself. */
  static List<Value> oneOrMore(Value value) {
    return value instanceof Value.Sequence list ? list.items() : List.of(value);
  }

  static void checkCount(Value value, long count, int limit, String things) {
    if (count > limit) {
      throw value.invalid(count + " " + things + " are more than the limit of " + limit);
    }
  }

  static boolean flag(Value value) {
    return switch (text(value, "true or false").toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw unexpected(value, "true or false");
    };
  }

  static int integer(Value value, int min, int max) {
    return (int) longInteger(value, min, max);
  }

  static long longInteger(Value value, long min, long max) {
    String expected = "a whole number from " + min + " to " + max;
    String text = text(value, expected).strip();
    if (INTEGER.matcher(text).matches()) {
      BigInteger number = new BigInteger(text);
      if (number.bitLength() < Long.SIZE
          && number.longValue() >= min
          && number.longValue() <= max) {
        return number.longValue();
      }
    }
    throw unexpected(value, expected);
  }

  static String choice(Value value, String what, Collection<String> choices) {
    String text = text(value, "one of " + String.join(", ", choices));
    if (!choices.contains(text)) {
      throw value.invalid("unknown " + what + " " + quote(text) + Suggestions.hint(text, choices));
    }
    return text;
  }

  /** One of an enum's constants, spelled in lower case. */
  static <E extends Enum<E>> E constant(Value value, String what, Class<E> type) {
    List<String> names = Stream.of(type.getEnumConstants()).map(Values::spelling).toList();
    return type.getEnumConstants()[names.indexOf(choice(value, what, names))];
  }

  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Free text on one line. */
  static String line(Value value, int maxLength) {
    String text = text(value, "a name");
    if (text.codePointCount(0, text.length()) > maxLength) {
      throw value.invalid(
          "the name " + quote(text) + " is longer than the limit of " + maxLength + " characters");
    }
    if (LINE_BREAK_OR_CONTROL.matcher(text).find()) {
      throw value.invalid(
          "the name " + quote(text) + " must be one line, with no control characters");
    }
    return text;
  }

  /** A name that is safe as a host name, a file name and a program's argument. */
  static String safeName(Value value) {
    String name = line(value, Limits.NAME_CHARACTERS);
    if (!SAFE_NAME.matcher(name).matches()) {
      throw value.invalid(
          "the name "
              + quote(name)
              + " must consist of letters, digits, '-', '_' and '.', and not start with '-' or '.'");
    }
    return name;
  }

  /** A list runs as it stands; a single string goes to the shell. */
  static List<String> command(Value value) {
    String expected = "a command such as [ip, addr] or \"ip addr | head\"";
    if (!(value instanceof Value.Sequence words)) {
      text(value, expected);
      return List.of("sh", "-c", argument(value));
    }
    if (words.items().isEmpty()) {
      throw unexpected(value, expected);
    }
    text(words.items().get(0), "the name of a program");
    return words.items().stream().map(Values::argument).toList();
  }

  /** A file that is named relative to a folder, and exists. */
  static Path file(Value value, Path folder) {
    String text = text(value, "the name of a file");
    try {
      Path file = folder.resolve(text);
      if (!Files.exists(file)) {
        throw value.invalid(
            "there is no file " + file + "; paths are relative to the file that names them");
      }
      return file;
    } catch (InvalidPathException e) {
      throw value.invalid(quote(text) + " cannot be the name of a file: " + e.getReason());
    }
  }

  /** The folder of a file as the user named it, which keeps paths in messages short. */
  static Path folderOf(Path file) {
    return requireNonNullElse(file.getParent(), Path.of(""));
  }

  static String argument(Value value) {
    if (!(value instanceof Value.Scalar scalar)) {
      throw value.invalid(
          "an argument must be text, not " + value.describe() + "; put it in quotes");
    }
    if (scalar.text().indexOf(0) >= 0
        || scalar.text().getBytes(StandardCharsets.UTF_8).length > MAX_ARGUMENT_BYTES) {
      throw value.invalid("an argument must be shorter than 128 KiB and hold no NUL character");
    }
    return scalar.text();
  }
}
