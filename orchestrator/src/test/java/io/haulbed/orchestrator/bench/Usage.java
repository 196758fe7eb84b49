package io.haulbed.orchestrator.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What processes have used, from /proc. */
final class Usage {
  private Usage() {}

  /** A line of one of a process's files, such as VmHWM in {@code status}, in MB. */
  static double megabytes(long pid, String file, String field) {
    Matcher line =
        Pattern.compile(field + ":\\s+(\\d+) kB").matcher(Proc.read("/proc/" + pid + "/" + file));
    return line.find() ? Long.parseLong(line.group(1)) * 1024 / 1e6 : 0;
  }

  /** The CPU time of a process's threads whose names pass a test. */
  static double cpuSeconds(long pid, Predicate<String> threadName) {
    File[] threads = new File("/proc/" + pid + "/task").listFiles();
    return threads == null
        ? 0
        : Stream.of(threads)
            .filter(thread -> threadName.test(Proc.read(thread + "/comm").strip()))
            .mapToDouble(
                thread ->
                    Double.parseDouble("0" + Proc.read(thread + "/schedstat").split(" ", -1)[0])
                        / 1e9)
            .sum();
  }

  /** Waits for a process to end, and adds up the peak memory of some of its family. */
  static double peakMegabytes(Process process, List<Long> pids) {
    Map<Long, Double> peaks = new HashMap<>();
    while (!Waiting.completes(process.onExit(), Duration.ofMillis(20))) {
      pids.forEach(pid -> peaks.merge(pid, megabytes(pid, "status", "VmHWM"), Math::max));
    }
    assertThat(process.exitValue()).isZero();
    return peaks.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  static List<Long> running(ProcessHandle root, String program) {
    return Stream.concat(Stream.of(root), root.descendants())
        .filter(process -> process.info().command().orElse("").endsWith("/" + program))
        .map(ProcessHandle::pid)
        .toList();
  }

  /**
   * Runs one of the controller's test classes in a JVM like the controller's, and returns the
   * numbers that it prints.
   */
  static List<Double> inController(String mainClass, String... arguments) {
    Path target = Installation.home().resolve("controller/target");
    List<String> command =
        List.of(
            Installation.program("controller").get(0),
            "@" + Installation.home().resolve("bin/jvm.options"),
            "-cp",
            target.resolve("controller.jar") + ":" + target.resolve("test-classes"),
            "io.haulbed.controller." + mainClass);
    return Output.of(Commands.start(new ProcessBuilder(Commands.join(command, List.of(arguments)))))
        .orThrow()
        .lines()
        .map(Double::valueOf)
        .toList();
  }

  static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
