package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.QueueSize;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads quantities. A unit is never guessed, because other tools each guess differently. */
final class Units {
  static final Rate MAX_RATE = new Rate(10_000_000_000_000L);

  private static final int MAX_LENGTH = 64;
  private static final Pattern QUANTITY =
      Pattern.compile(
          "\\h*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,3})?)\\h*([^\\d\\h.,]*)\\h*");
  private static final Pattern DIGIT_COMMA_DIGIT = Pattern.compile("\\d,\\d");
  private static final Pattern BIT_RATE =
      Pattern.compile("(?i:([kmgt]?))(?:(?i:bits?(?:/s|/sec|ps)?)|bps|b/s)");
  private static final Pattern BYTE_RATE =
      Pattern.compile("(?i:[kmgt]?i?)(?:B|(?i:bytes?))(?i:/s|/sec|ps)?");
  private static final String RATE_PREFIXES = "kmgt";
  private static final BigDecimal SMALLEST_PERCENTAGE = new BigDecimal("0.0001");
  private static final int MAX_QUEUE_PACKETS = 100_000;
  private static final long MAX_QUEUE_BYTES = 1_000_000_000;

  private record Quantity(Value source, BigDecimal number, String unit, String expected) {
    static Quantity of(Value value, String expected) {
      String text = Values.text(value, expected).strip();
      Matcher parts = QUANTITY.matcher(text);
      if (text.length() > MAX_LENGTH || !parts.matches()) {
        throw DIGIT_COMMA_DIGIT.matcher(text).find()
            ? value.invalid(
                value.describe()
                    + " has a comma; write decimals with a point, and thousands with no separator")
            : Values.unexpected(value, expected);
      }
      return new Quantity(value, new BigDecimal(parts.group(1)), parts.group(2), expected);
    }

    /** Zero is the same in every unit, so it needs none. */
    boolean isBareZero() {
      return unit.isEmpty() && number.signum() == 0;
    }

    InvalidInputException badUnit() {
      return source.invalid(
          source.describe()
              + (unit.isEmpty() ? " has no unit" : " has the wrong unit")
              + "; write "
              + expected);
    }

    InvalidInputException outOfRange(String range) {
      return source.invalid(source.describe() + " is out of range; it must be from " + range);
    }

    /** The number of base units, to the nearest whole one. */
    long scaled(long factor, long min, long max, Supplier<String> range) {
      BigDecimal scaled = number.multiply(BigDecimal.valueOf(factor));
      if (scaled.compareTo(BigDecimal.valueOf(min)) < 0
          || scaled.compareTo(BigDecimal.valueOf(max)) > 0) {
        throw outOfRange(range.get());
      }
      return scaled.setScale(0, RoundingMode.HALF_UP).longValueExact();
    }
  }

  private Units() {}

  static Rate rateOrUnlimited(Value value, Rate min) {
    return isWord(value, "unlimited") ? Rate.UNLIMITED : rate(value, min);
  }

  static Rate rate(Value value, Rate min) {
    Quantity quantity = Quantity.of(value, "a rate such as 100Mbit");
    Matcher unit = BIT_RATE.matcher(quantity.isBareZero() ? "bit" : quantity.unit());
    if (!unit.matches()) {
      throw BYTE_RATE.matcher(quantity.unit()).matches()
          ? value.invalid(
              value.describe()
                  + " looks like bytes; write the rate in bits, such as 80Mbit for 10 MB/s")
          : quantity.badUnit();
    }
    String prefix = unit.group(1).toLowerCase(Locale.ROOT);
    long factor = prefix.isEmpty() ? 1 : (long) Math.pow(1000, RATE_PREFIXES.indexOf(prefix) + 1);
    return new Rate(
        quantity.scaled(
            factor,
            min.bitsPerSecond(),
            MAX_RATE.bitsPerSecond(),
            () -> Quantities.format(min) + " to " + Quantities.format(MAX_RATE)));
  }

  /** A time within a run. */
  static Duration time(Value value) {
    return time(value, Duration.ZERO, Limits.RUN_TIME);
  }

  static Duration time(Value value, Duration min, Duration max) {
    Quantity quantity = Quantity.of(value, "a time such as 5ms or 2s");
    long factor = quantity.isBareZero() ? 1 : nanosecondsIn(quantity.unit());
    if (factor == 0) {
      throw quantity.badUnit();
    }
    return Duration.ofNanos(
        quantity.scaled(
            factor,
            min.toNanos(),
            max.toNanos(),
            () -> Quantities.format(min) + " to " + Quantities.format(max)));
  }

  /** A time for a program that counts in milliseconds. */
  static Duration wholeMilliseconds(Value value, Duration min, Duration max) {
    Duration time = time(value, min, max);
    if (!time.equals(Duration.ofMillis(time.toMillis()))) {
      throw Values.unexpected(value, "a whole number of milliseconds");
    }
    return time;
  }

  /** A number with no unit. */
  static double number(Value value, double min, double max) {
    return decimal(value, "a number such as 0.5", Map.of("", 1.0), min, max, "");
  }

  static Ratio ratio(Value value) {
    Quantity quantity = Quantity.of(value, "a percentage such as 0.5%");
    if (!quantity.unit().equals("%") && !quantity.isBareZero()) {
      throw quantity.badUnit();
    }
    quantity.scaled(1, 0, 100, () -> "0% to 100%");
    if (quantity.number().signum() > 0 && quantity.number().compareTo(SMALLEST_PERCENTAGE) < 0) {
      throw value.invalid(
          value.describe() + " is too small; write 0%, or at least " + SMALLEST_PERCENTAGE + "%");
    }
    return new Ratio(quantity.number().movePointLeft(2).doubleValue());
  }

  /** A size in bytes, where the unit may be left out. */
  static int bytes(Value value, int min, int max) {
    Quantity quantity = Quantity.of(value, "a number of bytes such as 1400");
    long factor = quantity.unit().isEmpty() ? 1 : bytesIn(quantity.unit());
    if (factor == 0) {
      throw quantity.badUnit();
    }
    return (int) whole(quantity, factor, min, max, "bytes");
  }

  static QueueSize queue(Value value) {
    if (isWord(value, "auto")) {
      return QueueSize.AUTO;
    }
    Quantity quantity = Quantity.of(value, "a queue such as 100 packets, 64KB, 50ms or auto");
    if (Set.of("", "p", "packet", "packets").contains(quantity.unit())) {
      return new QueueSize(
          QueueSize.Unit.PACKETS, whole(quantity, 1, 1, MAX_QUEUE_PACKETS, "packets"));
    }
    if (bytesIn(quantity.unit()) != 0) {
      return new QueueSize(
          QueueSize.Unit.BYTES,
          quantity.scaled(bytesIn(quantity.unit()), 64, MAX_QUEUE_BYTES, () -> "64B to 1000MB"));
    }
    if (nanosecondsIn(quantity.unit()) == 0) {
      throw quantity.badUnit();
    }
    return new QueueSize(
        QueueSize.Unit.MICROSECONDS,
        time(value, Duration.ofNanos(1000), Duration.ofMinutes(1)).toNanos() / 1000);
  }

  /**
   * A number that need not be whole.
   *
   * @param factors by unit in lower case, how many of the base unit each is
   */
  static double decimal(
      Value value,
      String expected,
      Map<String, Double> factors,
      double min,
      double max,
      String base) {
    Quantity quantity = Quantity.of(value, expected);
    Double factor = factors.get(quantity.unit().toLowerCase(Locale.ROOT));
    if (factor == null) {
      throw quantity.badUnit();
    }
    double number = quantity.number().doubleValue() * factor;
    if (number < min || number > max) {
      throw quantity.outOfRange(plain(min) + base + " to " + plain(max) + base);
    }
    return number;
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  static boolean isTimeUnit(String unit) {
    return nanosecondsIn(unit) != 0;
  }

  static boolean isWord(Value value, String word) {
    return value instanceof Value.Scalar scalar && scalar.text().equalsIgnoreCase(word);
  }

  private static long whole(Quantity quantity, long factor, long min, long max, String unit) {
    long amount = quantity.scaled(factor, min, max, () -> min + " to " + max + " " + unit);
    // This also refuses 1.000, which some write for a thousand.
    if (factor == 1 && quantity.number().scale() > 0) {
      throw Values.unexpected(quantity.source(), "a whole number of " + unit);
    }
    return amount;
  }

  /** Zero for what is not a unit of time. */
  private static long nanosecondsIn(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "ns" -> 1L;
      case "us", "usec", "\u00b5s", "\u03bcs" -> 1_000L;
      case "ms", "msec" -> 1_000_000L;
      case "s", "sec", "second", "seconds" -> 1_000_000_000L;
      case "min", "minute", "minutes" -> 60_000_000_000L;
      case "h", "hour", "hours" -> 3_600_000_000_000L;
      default -> 0L;
    };
  }

  /** Zero for what is not a unit of bytes. A small b could mean bits, so it is not one. */
  private static long bytesIn(String unit) {
    return switch (unit) {
      case "B", "byte", "bytes" -> 1L;
      case "KB", "kB" -> 1_000L;
      case "MB" -> 1_000_000L;
      case "KiB" -> 1_024L;
      case "MiB" -> 1_048_576L;
      default -> 0L;
    };
  }
}
