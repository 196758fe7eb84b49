package io.haulbed.orchestrator.convert.mininet;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.reader.source.TextFiles;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Position;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gets a Topo from the user's Python files, by running them under {@code read_topo.py}. */
final class CustomTopos {
  /** Distributions install Mininet for their own Python, which need not be first on the path. */
  static final List<String> PYTHONS = List.of("python3", "/usr/bin/python3");

  private static final int NO_MININET = 3;

  /** What the script found: an error, a Topo, or neither if a built-in one is meant. */
  record Answer(@Nullable Fault error, @Nullable Topo topo, List<String> omissions) {}

  record Fault(String file, int line, String cause) {}

  private CustomTopos() {}

  /** Reads the files of {@code --custom}. Empty if {@code topo} names a built-in topology. */
  static Optional<Topo> read(
      List<String> pythons, List<String> custom, @Nullable String topo, Omissions omissions) {
    List<String> arguments = new ArrayList<>();
    arguments.add(topo == null ? "" : topo);
    arguments.add(String.join(",", BuiltInTopos.NAMES));
    for (String value : custom) {
      for (String file :
          Files.exists(Path.of(value)) ? List.of(value) : List.of(value.split(","))) {
        // For its messages about files that are missing or are not text.
        TextFiles.readUnicodeOrLatin1(Path.of(file));
        arguments.add(file);
      }
    }
    Answer answer;
    try {
      answer = ask(pythons, arguments);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the Topo: " + e.getMessage(), e);
    }
    Fault fault = answer.error();
    if (fault != null) {
      throw new Position(fault.file(), fault.line()).invalid(fault.cause());
    }
    answer.omissions().forEach(omissions::add);
    return Optional.ofNullable(answer.topo());
  }

  private static Answer ask(List<String> pythons, List<String> arguments) throws IOException {
    Path folder = Files.createTempDirectory("haulbed-import");
    Path script = folder.resolve("read_topo.py");
    Path answer = folder.resolve("answer.json");
    try (InputStream source = CustomTopos.class.getResourceAsStream("read_topo.py")) {
      Files.copy(requireNonNull(source), script);
      for (String python : pythons) {
        List<String> command =
            new ArrayList<>(List.of(python, "-B", script.toString(), answer.toString()));
        command.addAll(arguments);
        int status = run(command);
        if (Files.exists(answer)) {
          return new ObjectMapper().readValue(answer.toFile(), Answer.class);
        }
        if (status != NO_MININET) {
          throw new InvalidInputException(
              "--custom: Python ended with status " + status + " before there was a Topo");
        }
      }
      throw new LabException(
          "--custom needs Python 3 with Mininet's package: sudo apt-get install mininet");
    } finally {
      Files.deleteIfExists(answer);
      Files.deleteIfExists(script);
      Files.delete(folder);
    }
  }

  private static int run(List<String> command) throws IOException {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException noSuchPython) {
      return NO_MININET;
    }
    process.getOutputStream().close();
    // What the file prints must stay out of the scenario.
    process.getInputStream().transferTo(System.err);
    return process.onExit().join().exitValue();
  }
}
