package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Problem;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/**
 * Gives a reader seeded, damaged input, which it must take or refuse with its place. The property
 * {@code fuzz.scale} multiplies the number of cases.
 */
record Fuzzer(String parser, int cases, Predicate<Problem> isPlaced) {
  static final int SCALE = Integer.getInteger("fuzz.scale", 1);

  /** Garbage included. The largest labs that the limits allow stay below it. */
  private static final long MOST_ALLOCATED_BYTES = 4L << 30;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Fails with the first input of each kind of fault. */
  void run(Function<RandomGenerator, String> input, Consumer<String> reader) {
    SplittableRandom random = new SplittableRandom(parser.hashCode());
    Map<String, String> faults = new TreeMap<>();
    int refused = 0;
    for (int i = 0; i < cases * SCALE; i++) {
      String text = input.apply(random);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try {
        reader.accept(text);
      } catch (InvalidInputException e) {
        refused++;
        e.problems().stream()
            .filter(isPlaced.negate())
            .forEach(problem -> faults.putIfAbsent("no place: " + problem.cause(), text));
      } catch (RuntimeException | StackOverflowError e) {
        faults.putIfAbsent(e.getClass() + " at " + origin(e), e.getMessage() + "\n" + text);
      }
      if (THREADS.getCurrentThreadAllocatedBytes() - before > MOST_ALLOCATED_BYTES) {
        faults.put("runaway memory in case " + i, text);
      }
    }
    System.out.printf("fuzzed %s: %d cases, %d refused%n", parser, cases * SCALE, refused);
    assertThat(faults).isEmpty();
    assertThat(refused)
        .as("some cases are taken, and some refused")
        .isBetween(1, cases * SCALE - 1);
  }

  private static String origin(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .map(StackTraceElement::toString)
        .filter(frame -> frame.contains("io.haulbed"))
        .findFirst()
        .orElse("");
  }
}
