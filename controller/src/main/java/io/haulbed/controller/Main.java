package io.haulbed.controller;

import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.core.Program;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Timeouts;
import io.haulbed.openflow.program.ControllerAddress;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.program.LibraryDefaults;
import java.io.IOException;
import java.io.Writer;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs the controller until the process is ended. */
@Command(
    name = "controller",
    sortOptions = false,
    showDefaultValues = true,
    description = "An OpenFlow 1.3 controller that discovers its network and routes over it.")
public final class Main implements Callable<Integer> {
  private static final int MACHINE_FAILED = 3;

  @Spec private CommandSpec spec;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS:PORT",
      defaultValue = "127.0.0.1:6653",
      description = "Where switches connect.")
  private String listen;

  @Option(
      names = "--journal",
      paramLabel = "FILE",
      description = "Append events to this file, one JSON object per line.")
  private @Nullable Path journalFile;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      defaultValue = "sdn",
      completionCandidates = Modes.class,
      description = "How to route: ${COMPLETION-CANDIDATES}.")
  private String mode;

  @Option(
      names = "--pipeline",
      paramLabel = "PIPELINE",
      description =
          "The switches' tables: plain, or hybrid beside a node agent. The mode decides the default.")
  private @Nullable String pipelineName;

  @Option(
      names = "--lldp-interval-ms",
      paramLabel = "N",
      defaultValue = "1000",
      description = "Time between probes of a healthy link.")
  private int lldpIntervalMillis;

  @Option(
      names = "--link-timeout-ms",
      paramLabel = "N",
      defaultValue = "3000",
      description = "Silence after which a link counts as down.")
  private int linkTimeoutMillis;

  @Mixin private Modes modes;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    LibraryDefaults.apply();
    System.exit(new CommandLine(new Main()).execute(args));
  }

  @Override
  public Integer call() throws InterruptedException {
    InetSocketAddress address;
    DiscoveryTiming timing;
    Program program;
    try {
      address = ControllerAddress.parse(listen);
      Pipeline pipeline = modes.pipeline(mode, pipelineName);
      program = modes.program(mode).orElseGet(() -> single(pipeline, modes.named(mode)));
      modes.refuseFlagsOfOthers(mode, spec.commandLine().getParseResult());
      timing =
          new DiscoveryTiming(
              Duration.ofMillis(lldpIntervalMillis), Duration.ofMillis(linkTimeoutMillis));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), String.valueOf(e.getMessage()), e);
    }
    try (Writer output = JournalWriter.open(journalFile)) {
      program.run(
          address,
          timing,
          new Journal(output, System::nanoTime, LoggerFactory.getLogger(Journal.class)));
      return 0;
    } catch (IOException e) {
      spec.commandLine().getErr().println("controller: " + e.getMessage());
      return MACHINE_FAILED;
    }
  }

  /** One controller for all switches. */
  private static Program single(Pipeline pipeline, Function<Network, Mode> modeFactory) {
    return (address, timing, journal) -> {
      try (Endpoint endpoint = new Endpoint(Timeouts.DEFAULT)) {
        Controller controller = new Controller(endpoint, journal, timing, pipeline, modeFactory);
        InetSocketAddress bound = endpoint.listen(address, controller.start());
        controller.listenBeside(endpoint, bound);
        journal.listening(bound);
        // This thread has nothing else to do while the switches connect.
        new Rehearsal(timing, pipeline, modeFactory).run();
        endpoint.awaitClosed();
      }
    };
  }
}
