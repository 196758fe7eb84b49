package io.haulbed.orchestrator.reader;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** Ways to spoil text. In {@link #bytes}, a character stands for one byte. */
record Damage(RandomGenerator random) {
  static final List<String> NUMBERS =
      List.of(
          ("0 -0 -1 1 2 3 0.5 0.0000001 255 256 4095 65535 65536 2147483647 2147483648 -2147483649"
                  + " 4294967296 9223372036854775807 9223372036854775808 -9223372036854775808 1e18"
                  + " 1e308 1e999 1e-999 1e99999999999 NaN .inf Infinity 0x 0x7fffffffffffffff 1,5")
              .split(" "));
  private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])\\d+(\\.\\d+)?");
  private static final Pattern WORD = Pattern.compile("[\\w.%-]+|\\S");
  private static final String MARKS = "{}[]()<>\"':;,.-+*/&!|#%=?@\\ \t\r\n";

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Any of the ways that need no structure. */
  String text(String text) {
    return switch (random.nextInt(3)) {
      case 0 -> bytes(text);
      case 1 -> number(text);
      default -> word(text, text);
    };
  }

  String bytes(String text) {
    StringBuilder spoiled = new StringBuilder(text);
    for (int left = random.nextInt(3); left >= 0 && !spoiled.isEmpty(); left--) {
      int at = random.nextInt(spoiled.length());
      int end = Math.min(spoiled.length(), at + 1 + random.nextInt(20));
      switch (random.nextInt(8)) {
        case 0 -> spoiled.setCharAt(at, (char) random.nextInt(256));
        case 1 -> spoiled.delete(at, end);
        case 2 -> spoiled.setLength(at);
        case 3 -> spoiled.insert(at, spoiled.substring(at, end).repeat(pick(List.of(1, 2, 3000))));
        case 4 -> spoiled.insert(at, String.valueOf(mark()).repeat(pick(List.of(2, 20_000))));
        case 5 -> spoiled.insert(at, mark());
        default -> spoiled.setCharAt(at, mark());
      }
    }
    return spoiled.toString();
  }

  /** Makes one number extreme, and leaves its unit. */
  String number(String text) {
    return replaceOne(NUMBER, text, pick(NUMBERS));
  }

  /** Replaces one word or mark by one of another text. */
  String word(String text, String donor) {
    return replaceOne(WORD, text, pick(WORD.matcher(donor).results().toList()).group());
  }

  /** Valid YAML in which one value is removed, repeated, emptied or taken from another tree. */
  String structure(Object tree, Object donor) {
    Object copy = copy(tree);
    Object parent = pick(collections(copy));
    Object giver = pick(collections(copy(donor)));
    Object gift =
        random.nextInt(4) == 0
            ? pick(List.of(List.of(), Map.of(), "", true, "all", List.of(List.of("s1"))))
            : pick(members(giver));
    if (parent instanceof Map<?, ?>) {
      Map<Object, Object> map = cast(parent);
      Object key = pick(List.copyOf(map.keySet()));
      switch (random.nextInt(5)) {
        case 0 -> map.remove(key);
        case 1 -> map.put(key, null);
        case 2 -> map.putAll(giver instanceof Map<?, ?> other ? other : Map.of());
        default -> map.put(key, gift);
      }
    } else {
      List<Object> list = cast(parent);
      int at = random.nextInt(list.size());
      switch (random.nextInt(3)) {
        case 0 -> list.remove(at);
        case 1 -> list.add(copy(list.get(at)));
        default -> list.set(at, gift);
      }
    }
    return yaml(copy);
  }

  static String yaml(Object tree) {
    DumperOptions options = new DumperOptions();
    options.setSplitLines(false);
    return new Yaml(options).dump(tree);
  }

  /** Every value of a tree, by its dotted key. */
  static void flatten(String key, Object tree, Map<String, Object> values) {
    if (tree instanceof Map<?, ?> map) {
      map.forEach((name, value) -> flatten(key + "." + name, value, values));
    } else if (tree instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        flatten(key + "." + i, list.get(i), values);
      }
    }
    if (!key.isEmpty()) {
      values.put(key.substring(1), tree);
    }
  }

  private String replaceOne(Pattern pattern, String text, String replacement) {
    List<MatchResult> found = pattern.matcher(text).results().toList();
    if (found.isEmpty()) {
      return replacement;
    }
    MatchResult one = pick(found);
    return text.substring(0, one.start()) + replacement + text.substring(one.end());
  }

  private char mark() {
    return MARKS.charAt(random.nextInt(MARKS.length()));
  }

  private static List<Object> collections(Object tree) {
    List<Object> found = new ArrayList<>();
    if (!members(tree).isEmpty()) {
      found.add(tree);
      members(tree).forEach(member -> found.addAll(collections(member)));
    }
    return found;
  }

  private static List<Object> members(Object tree) {
    if (tree instanceof Map<?, ?> map) {
      return new ArrayList<>(map.values());
    }
    return tree instanceof List<?> list ? new ArrayList<>(list) : List.of();
  }

  private static Object copy(Object tree) {
    if (tree instanceof Map<?, ?> map) {
      Map<Object, Object> copy = new LinkedHashMap<>();
      map.forEach((key, value) -> copy.put(key, copy(value)));
      return copy;
    }
    return tree instanceof List<?> list
        ? new ArrayList<>(list.stream().map(Damage::copy).toList())
        : tree;
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The copies hold any object.
  private static <T> T cast(Object collection) {
    return (T) collection;
  }
}
