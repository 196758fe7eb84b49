package io.haulbed.orchestrator.bench;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.results.Quantiles;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one JVM holds over a stretch of runs. The first quarter warms it up; the second is compared
 * with the last.
 */
final class Growth {
  private static final Pattern HEAP_TOTAL = Pattern.compile("Total\\s+\\d+\\s+(\\d+)");
  private static final Pattern SLAB = Pattern.compile("SUnreclaim:\\s+(\\d+) kB");

  /** A campaign keeps each run's result, to write them all again. */
  private static final double HEAP_MB_PER_RESULT = 0.008;

  private record Reading(double descriptors, double threads, double residentMb, double slabMb) {}

  private final long pid;
  private final int runs;
  private final List<Reading> readings = new ArrayList<>();
  private final List<Double> heapsMb = new ArrayList<>();

  Growth(long pid, int runs) {
    this.pid = pid;
    this.runs = runs;
  }

  /** To be called once in each run, at the same point. */
  void read() {
    readings.add(
        new Reading(
            count("fd"),
            count("task"),
            Usage.megabytes(pid, "status", "VmRSS"),
            number(SLAB, Proc.read("/proc/meminfo")) * 1024 / 1e6));
    // Seldom, because a full collection also closes forgotten descriptors, which would hide them.
    if (readings.size() == runs / 4 || readings.size() == runs) {
      String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
      heapsMb.add(
          number(HEAP_TOTAL, Commands.run(List.of(jcmd, Long.toString(pid), "GC.class_histogram")))
              / 1e6);
    }
  }

  /** After the JVM's end: the socket through which jcmd asked it is not Haulbed's leftover. */
  void removeSocket() {
    var unused = new File("/tmp/.java_pid" + pid).delete();
  }

  void report(Scoreboard board) {
    board.note("runs in one JVM", "", List.of(runs));
    double heapAllowed = 0.5 + HEAP_MB_PER_RESULT * (runs - runs / 4);
    report(board, "heap after a collection", "MB", heapsMb.get(0), heapsMb.get(1), heapAllowed);
    report(board, "resident memory", "MB", Reading::residentMb, 15);
    report(board, "descriptors", "", Reading::descriptors, 2);
    report(board, "threads", "", Reading::threads, 4);
    report(board, "the kernel's slab", "MB", Reading::slabMb, 15);
  }

  private void report(
      Scoreboard board,
      String what,
      String unit,
      ToDoubleFunction<Reading> figure,
      double allowed) {
    report(board, what, unit, median(runs / 4, figure), median(runs - runs / 4, figure), allowed);
  }

  private static void report(
      Scoreboard board, String what, String unit, double early, double late, double allowed) {
    board.note(what + ", early", unit, List.of(early));
    board.atMost("  its growth", allowed, unit, List.of(late - early));
  }

  private double median(int from, ToDoubleFunction<Reading> figure) {
    return Quantiles.of(
        readings.subList(from, from + runs / 4).stream().mapToDouble(figure).toArray(), 0.5);
  }

  private int count(String folder) {
    return requireNonNull(new File("/proc/" + pid + "/" + folder).list()).length;
  }

  private static double number(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    if (!match.find()) {
      throw new AssertionError("found no " + pattern + " in " + text);
    }
    return Double.parseDouble(match.group(1));
  }
}
