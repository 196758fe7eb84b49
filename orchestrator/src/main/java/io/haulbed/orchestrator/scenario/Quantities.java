package io.haulbed.orchestrator.scenario;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes quantities as a scenario file spells them. The text reads back to the same value. */
public final class Quantities {
  private static final List<String> RATE_UNITS = List.of("bit", "kbit", "Mbit", "Gbit", "Tbit");
  private static final List<String> TIME_UNITS = List.of("ns", "us", "ms", "s");

  private Quantities() {}

  public static String format(Rate rate) {
    return rate.isLimited() ? inLargestUnit(rate.bitsPerSecond(), RATE_UNITS) : "unlimited";
  }

  public static String format(Duration time) {
    return time.isZero() ? "0s" : inLargestUnit(time.toNanos(), TIME_UNITS);
  }

  public static String format(Ratio ratio) {
    return plain(BigDecimal.valueOf(ratio.value()).movePointRight(2)) + "%";
  }

  public static String format(QueueSize queue) {
    return switch (queue.unit()) {
      case AUTO -> "auto";
      case PACKETS -> queue.amount() + " packets";
      case BYTES -> inLargestUnit(queue.amount(), List.of("B", "KB", "MB"));
      case MICROSECONDS -> format(Duration.ofNanos(queue.amount() * 1000));
    };
  }

  /** The values that a change sets, under their keys in a scenario file. */
  public static Map<String, Object> describe(ImpairmentChange change) {
    Map<String, Object> values = new LinkedHashMap<>();
    put(values, "rate", change.rate(), Quantities::format);
    put(values, "delay", change.delay(), Quantities::format);
    put(values, "jitter", change.jitter(), Quantities::format);
    put(values, "loss", change.loss(), Quantities::format);
    put(values, "burst-loss", change.burstLoss(), Quantities::describeBursts);
    put(values, "queue", change.queue(), Quantities::format);
    put(values, "mtu", change.mtu(), mtu -> mtu);
    put(values, "control-loss", change.controlLoss(), Quantities::format);
    put(values, "phy-rate", change.phyRate(), Quantities::format);
    put(values, "signal", change.signalDbm(), dbm -> dbm + "dBm");
    return values;
  }

  private static Object describeBursts(BurstLoss bursts) {
    if (bursts.equals(BurstLoss.NONE)) {
      return "none";
    }
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("enter", format(bursts.enter()));
    values.put("leave", format(bursts.leave()));
    values.put("bad", format(bursts.bad()));
    values.put("good", format(bursts.good()));
    return values;
  }

  private static <T> void put(
      Map<String, Object> values, String key, @Nullable T value, Function<T, Object> format) {
    if (value != null) {
      values.put(key, format.apply(value));
    }
  }

  /** Each of the units is a thousand times the one before. */
  private static String inLargestUnit(long amount, List<String> units) {
    BigDecimal number = BigDecimal.valueOf(amount);
    int unit = Math.min((number.precision() - 1) / 3, units.size() - 1);
    return plain(number.movePointLeft(3 * unit)) + units.get(unit);
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
