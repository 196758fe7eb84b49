package io.haulbed.orchestrator.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Starts and ends the programs of one flow, and keeps their raw output. */
final class FlowPrograms {
  static final Duration LIMIT = Duration.ofSeconds(20);

  /**
   * Enters the node ahead of time, so that at the flow's start only the tool itself has to load.
   */
  private static final List<String> GATE =
      List.of("sh", "-c", "echo >&2; read -r _ && exec \"$@\"", "gate");

  /** A started program and its two output files. */
  record Program(String title, LabProcess process, Path output, Path errors) {
    boolean hasEnded() {
      return process.exit().isDone();
    }
  }

  private final Lab lab;
  private final PlannedFlow flow;
  private final Path folder;
  private final Supplier<Duration> unplannedLatency;

  FlowPrograms(Lab lab, PlannedFlow flow, Path folder, Supplier<Duration> unplannedLatency) {
    this.unplannedLatency = unplannedLatency;
    this.lab = lab;
    this.flow = flow;
    this.folder = folder;
  }

  Program start(String title, PlannedHost host, String fileSuffix, List<String> command) {
    String name = ResultsFolder.fileName(flow.name());
    // Two names can differ only in characters that a file name cannot hold.
    String file = (name.equals(flow.name()) ? name : name + "#" + flow.index()) + "." + fileSuffix;
    Path output = folder.resolve(file);
    Path errors = folder.resolve(file + ".stderr");
    LabProcess process = lab.start(host.name(), command, output, errors);
    lab.watch(process, title + " of flow " + flow.name());
    return new Program(title, process, output, errors);
  }

  /** Starts a program that does nothing until {@link #release}. */
  Program hold(String title, PlannedHost host, String fileSuffix, List<String> command) {
    Program program = start(title, host, fileSuffix, Commands.join(GATE, command));
    await(
        program,
        "its sender to enter " + host.name(),
        () -> program.errors().toFile().length() > 0);
    // Looked up now, so that the signal at the flow's end does not wait for it.
    program.process().pid();
    return program;
  }

  void await(Program program, String what, BooleanSupplier condition) {
    Waiting.until(LIMIT, () -> condition.getAsBoolean() || program.hasEnded());
    if (!condition.getAsBoolean()) {
      throw failure("gave up waiting for " + what, program);
    }
  }

  /** Returns true at the flow's start, or false as soon as the clock is stopped. */
  boolean awaitStart(Clock clock, Program... waiting) {
    clock.awaitTimeOrExit(
        flow.start(), Stream.of(waiting).map(Program::process).toArray(LabProcess[]::new));
    for (Program program : waiting) {
      if (program.hasEnded()) {
        throw failure(program.title() + " ended before the flow's start", program);
      }
    }
    return clock.awaitTime(flow.start());
  }

  /** How long a packet that leaves now can take to arrive. */
  Duration drain() {
    return flow.drain().plus(unplannedLatency.get());
  }

  void release(Program program) {
    try (OutputStream input = program.process().input()) {
      input.write('\n');
    } catch (IOException e) {
      throw failure(program.title() + " ended before the flow's start", program);
    }
  }

  /** Waits for a program that was told to end, and returns what it printed. */
  String outputOf(Program program) {
    if (!program.process().endsWithin(LIMIT)) {
      throw failure(program.title() + " did not end when told to", program);
    }
    try {
      if (Files.size(program.errors()) <= 1) {
        Files.delete(program.errors());
      }
      return new String(Files.readAllBytes(program.output()), UTF_8);
    } catch (IOException e) {
      throw new LabException("flow " + flow.name() + ": cannot read " + program.output(), e);
    }
  }

  LabException failure(String cause, Program program) {
    Path log = program.errors().toFile().length() > 1 ? program.errors() : program.output();
    String status =
        program.hasEnded() ? " (exit status " + program.process().exit().join() + ")" : "";
    return new LabException(
        "flow "
            + flow.name()
            + ": "
            + cause
            + status
            + ". The end of "
            + log.getFileName()
            + ":\n"
            + Logs.tail(log));
  }
}
