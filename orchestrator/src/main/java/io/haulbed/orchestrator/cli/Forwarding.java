package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs a command in a lab's container in the user's place: with our streams and signals. */
final class Forwarding {
  private Forwarding() {}

  /** For a command that reads nothing. */
  static int run(ContainerLab lab, List<String> arguments, OutputStream output) {
    return await(
        lab.start(
            arguments, new Call.Streams(InputStream.nullInputStream(), output, System.err, false)));
  }

  /** Also passes on standard input, and a terminal if all three streams are one. */
  static int interact(ContainerLab lab, List<String> arguments) {
    boolean terminal = hasTerminal();
    Call.Streams streams = new Call.Streams(System.in, standardOutput(), System.err, terminal);
    if (!terminal) {
      return await(lab.start(arguments, streams));
    }
    return inRawTerminal(
        () -> {
          Call call = lab.start(arguments, streams);
          followSize(call::resize);
          return await(call);
        });
  }

  static boolean hasTerminal() {
    return IntStream.of(0, 1, 2).allMatch(TerminalProgress::isTerminal);
  }

  /** Gives the terminal's rows and columns, now and whenever they change. */
  static void followSize(BiConsumer<Integer, Integer> listener) {
    Signals.on(List.of("WINCH"), any -> resize(listener));
    resize(listener);
  }

  static int inRawTerminal(IntSupplier work) {
    String settings = stty("--save");
    try {
      stty("raw", "-echo");
      return work.getAsInt();
    } finally {
      stty(settings);
    }
  }

  /** Unlike {@link System#out}, it throws when its reader has gone. */
  static OutputStream standardOutput() {
    return new FileOutputStream(FileDescriptor.out);
  }

  private static int await(Call call) {
    Signals.onEnd(call::signal);
    return call.await();
  }

  private static void resize(BiConsumer<Integer, Integer> listener) {
    String[] size = stty("size").split(" ", -1);
    if (size.length == 2 && !List.of(size).contains("0")) {
      listener.accept(Integer.parseInt(size[0]), Integer.parseInt(size[1]));
    }
  }

  /** Gives nothing once the terminal has hung up. */
  private static String stty(String... arguments) {
    Process process =
        Commands.start(
            new ProcessBuilder(Commands.join(List.of("stty"), List.of(arguments)))
                .redirectInput(ProcessBuilder.Redirect.INHERIT));
    String answer = process.inputReader(UTF_8).lines().collect(Collectors.joining());
    process.onExit().join();
    return answer;
  }
}
