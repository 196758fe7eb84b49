package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "capture", description = "Writes both directions of a link as pcap, until Ctrl-C.")
final class CaptureCommand implements Callable<Integer> {
  @Mixin LabArgument lab;

  @Parameters(
      index = "1..2",
      arity = "1..2",
      paramLabel = "NODE",
      description = "The link's two nodes, or its name. Packets are seen at the first node.")
  String[] link;

  @Option(
      names = {"-o", "-w", "--out"},
      paramLabel = "FILE",
      description = "A new file to write. The default is standard output.")
  @Nullable Path out;

  @Option(
      names = {"-c", "--count"},
      paramLabel = "N",
      description = "Stops after this many packets.")
  int count;

  @Option(
      names = "--filter",
      paramLabel = "EXPRESSION",
      description = "A pcap filter, such as icmp.")
  @Nullable String filter;

  @Override
  public Integer call() throws IOException {
    Optional<ContainerLab> container = lab.container();
    return container.isPresent()
        ? captureThrough((words, pcap) -> Forwarding.run(container.get(), words, pcap))
        : capture();
  }

  /** Has another orchestrator capture, and writes the file here. */
  int captureThrough(ToIntBiFunction<List<String>, OutputStream> other) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("capture", "--count=" + count));
    if (filter != null) {
      arguments.add("--filter=" + filter);
    }
    arguments.addAll(Commands.join(List.of("--", lab.name), List.of(link)));
    File file = output().file();
    boolean existed = file == null || file.exists();
    try (OutputStream pcap =
        file == null ? Forwarding.standardOutput() : new FileOutputStream(file)) {
      int status = other.applyAsInt(arguments, pcap);
      if (status == ExitStatus.BAD_INPUT && !existed) {
        Files.delete(requireNonNull(file).toPath());
      }
      return Math.min(status, ExitStatus.LAB_FAILED);
    } catch (FileNotFoundException e) {
      throw new InvalidInputException("cannot write " + e.getMessage());
    }
  }

  private int capture() {
    List<String> command =
        new ArrayList<>(LabClient.words(lab.client().ask(Request.of(Request.Kind.CAPTURE, link))));
    if (count > 0) {
      command.addAll(List.of("-c", Integer.toString(count)));
    }
    if (filter != null) {
      Commands.Outcome compiled =
          Commands.attempt(List.of("tcpdump", "-y", "EN10MB", "-d", "--", filter), "");
      if (!compiled.succeeded()) {
        throw new InvalidInputException("--filter " + filter + ": " + compiled.output());
      }
      command.addAll(List.of("--", filter));
    }
    return Foreground.run(command, output()) == 0 ? ExitStatus.OK : ExitStatus.LAB_FAILED;
  }

  private ProcessBuilder.Redirect output() {
    if (out == null || out.toString().equals("-")) {
      if (TerminalProgress.isTerminal(1)) {
        throw new InvalidInputException(
            "pcap is binary: give --out FILE, or pipe it, as in `| tcpdump -nr -`");
      }
      return ProcessBuilder.Redirect.INHERIT;
    }
    if (out.toFile().length() > 0
        || !Files.isDirectory(requireNonNull(out.toAbsolutePath().getParent()))) {
      throw new InvalidInputException(out + " must be a new file in a folder that exists");
    }
    return ProcessBuilder.Redirect.to(out.toFile());
  }
}
