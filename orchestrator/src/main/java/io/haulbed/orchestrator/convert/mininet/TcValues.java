package io.haulbed.orchestrator.convert.mininet;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Rate;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the options of Mininet's TCIntf into a scenario's link values. */
final class TcValues {
  static final List<String> OPTIONS = List.of("bw", "delay", "jitter", "loss", "max_queue_size");

  private static final String NUMBER = "(?:\\d{1,15}\\.?\\d*|\\.\\d+)(?:e[-+]?\\d{1,2})?";
  private static final Pattern TIME = Pattern.compile("(" + NUMBER + ")(?:([mun]?)s(?:ecs?)?)?");
  private static final double MININET_MAX_MBIT = 1000;

  private TcValues() {}

  /** Takes what it knows out of one end's options, and returns the values of that direction. */
  static Map<String, Object> take(Map<String, String> options, String link, Omissions omissions) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (String option : OPTIONS) {
      String text = options.remove(option);
      if (text == null || text.equals(Topo.NONE)) {
        continue;
      }
      Optional<String> value = convert(option, text);
      if (value.isEmpty()) {
        omissions.add("a link value (" + complaint(option, text) + ")", link);
      } else if (option.equals("bw") && Double.parseDouble(text) > MININET_MAX_MBIT) {
        omissions.add("Mininet ignores a bw above 1000, but here it limits the rate", link);
      }
      value.ifPresent(converted -> values.put(key(option), converted));
    }
    values.remove("loss", "0%");
    if (!values.containsKey("delay") && values.remove("jitter") != null) {
      omissions.add("jitter with no delay, which Mininet does not apply either", link);
    }
    if (!values.containsKey("rate") && values.remove("queue") != null) {
      omissions.add("max_queue_size with no bw, as only a rate has a queue", link);
    }
    return values;
  }

  /** The value in a scenario's spelling, or empty if the text is not one. */
  static Optional<String> convert(String option, String written) {
    String text = written.strip().toLowerCase(Locale.ROOT);
    if (option.equals("delay") || option.equals("jitter")) {
      return time(text);
    }
    if (!text.matches(NUMBER)) {
      return Optional.empty();
    }
    BigDecimal number = new BigDecimal(text);
    return switch (option) {
      case "bw" -> Optional.of(Quantities.format(new Rate(scaled(number, 6))));
      case "loss" ->
          Optional.of(number.stripTrailingZeros().toPlainString() + "%")
              .filter(unused -> number.doubleValue() <= 100);
      default -> Optional.of(number.toBigInteger().toString());
    };
  }

  static String complaint(String option, String text) {
    String expected =
        switch (option) {
          case "bw" -> "a number of Mbit/s";
          case "loss" -> "a number from 0 to 100";
          case "max_queue_size" -> "a number of packets";
          default -> "a time such as 5ms";
        };
    return option + " must be " + expected + ", not " + quote(text);
  }

  private static String key(String option) {
    return Map.of("bw", "rate", "max_queue_size", "queue").getOrDefault(option, option);
  }

  /** As tc reads it: a bare number is microseconds. */
  private static Optional<String> time(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      return Optional.empty();
    }
    int digits =
        switch (time.group(2) == null ? "u" : time.group(2)) {
          case "n" -> 0;
          case "u" -> 3;
          case "m" -> 6;
          default -> 9;
        };
    return Optional.of(
        Quantities.format(Duration.ofNanos(scaled(new BigDecimal(time.group(1)), digits))));
  }

  private static long scaled(BigDecimal number, int digits) {
    return Math.round(number.movePointRight(digits).doubleValue());
  }
}
