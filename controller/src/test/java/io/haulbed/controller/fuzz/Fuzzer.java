package io.haulbed.controller.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Gives a decoder seeded damage of valid messages, each of which it must take or refuse. The
 * property {@code fuzz.scale} multiplies the number of cases.
 */
public final class Fuzzer {
  /** Returns false for a clean refusal. Anything thrown is a fault. */
  public interface Decoder {
    boolean takes(byte[] input) throws Exception;
  }

  private static final Duration HANG = Duration.ofMinutes(4);
  private static final long MOST_ALLOCATED_BYTES = 256 << 20;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Pattern JSON_VALUE =
      Pattern.compile("\"[^\"]*+\"(?!:)|-?\\d[\\d.]*+|true|false|null|[\\[{][^\\[{\\]}]*+[\\]}]");
  private static final List<String> ODD_VALUES =
      List.of(
          ("null true [] {} [null] [[]] \"\" \"x\" \"\\u0000\" \"0x\" \"1.2.3.4%1\" \"::1\" 0 -1 1 0.5"
                  + " 65536 2147483648 9223372036854775807 9223372036854775808 1e999 -1e99999999999")
              .split(" "));

  private final String parser;
  private final int cases;
  private final Random random;

  public Fuzzer(String parser, int cases) {
    this.parser = parser;
    this.cases = cases * Integer.getInteger("fuzz.scale", 1);
    this.random = new Random(parser.hashCode());
  }

  public void bytes(List<byte[]> valid, Decoder decoder) {
    run(valid, this::damageBytes, decoder);
  }

  /** Mostly keeps the syntax, and changes a value. Single quotes stand for double ones. */
  public void json(List<String> valid, Decoder decoder) {
    run(
        valid.stream().map(text -> text.replace('\'', '"').getBytes(UTF_8)).toList(),
        input -> random.nextInt(4) == 0 ? damageBytes(input) : damageValue(input),
        decoder);
  }

  private void run(List<byte[]> valid, UnaryOperator<byte[]> damage, Decoder decoder) {
    assertTimeoutPreemptively(HANG, () -> runCases(valid, damage, decoder));
  }

  private void runCases(List<byte[]> valid, UnaryOperator<byte[]> damage, Decoder decoder) {
    Map<String, String> faults = new TreeMap<>();
    int refused = 0;
    for (int i = 0; i < cases; i++) {
      byte[] input = damage.apply(pick(valid));
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try {
        refused += decoder.takes(input) ? 0 : 1;
      } catch (Exception | StackOverflowError e) {
        faults.putIfAbsent(e.getClass() + " at " + origin(e), e.getMessage() + "\n" + show(input));
      }
      if (THREADS.getCurrentThreadAllocatedBytes() - before > MOST_ALLOCATED_BYTES) {
        faults.put("runaway memory in case " + i, show(input));
      }
    }
    System.out.printf("fuzzed %s: %d cases, %d refused%n", parser, cases, refused);
    assertThat(faults).isEmpty();
    assertThat(refused).as("some cases are taken, and some refused").isBetween(1, cases - 1);
  }

  private byte[] damageBytes(byte[] valid) {
    byte[] bytes =
        random.nextInt(5) == 0
            ? Arrays.copyOf(valid, random.nextInt(valid.length + 16))
            : valid.clone();
    for (int left = random.nextInt(3); left >= 0 && bytes.length > 0; left--) {
      int at = random.nextInt(bytes.length);
      int end = Math.min(bytes.length, at + (1 << random.nextInt(4)));
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(Byte.SIZE)));
        case 2 -> Arrays.fill(bytes, at, end, (byte) 0);
        default -> Arrays.fill(bytes, at, end, (byte) -1);
      }
    }
    return bytes;
  }

  private byte[] damageValue(byte[] valid) {
    String text = new String(valid, UTF_8);
    List<MatchResult> values = JSON_VALUE.matcher(text).results().toList();
    MatchResult value = pick(values);
    if (value.group().matches("(?s)[\\[{].+") && random.nextInt(4) > 0) {
      // A value within an innermost list or object.
      List<MatchResult> inner =
          JSON_VALUE.matcher(text).region(value.start() + 1, value.end() - 1).results().toList();
      value = inner.isEmpty() ? value : pick(inner);
    }
    String other = random.nextInt(4) == 0 ? pick(values).group() : pick(ODD_VALUES);
    return (text.substring(0, value.start()) + other + text.substring(value.end())).getBytes(UTF_8);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String show(byte[] input) {
    return input.length > 0 && input[0] == '{'
        ? new String(input, UTF_8)
        : HexFormat.of().formatHex(input);
  }

  private static String origin(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .map(StackTraceElement::toString)
        .filter(frame -> frame.contains("io.haulbed"))
        .findFirst()
        .orElse("");
  }
}
