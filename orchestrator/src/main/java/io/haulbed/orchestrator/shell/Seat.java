package io.haulbed.orchestrator.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.results.Disk;
import io.haulbed.orchestrator.results.SudoCaller;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/**
 * Where a shell's user is.
 *
 * @param who names the user in the timeline
 * @param mayWriteFiles whether {@code save} and {@code capture} may write on this machine
 * @param terminal null if the user has none
 */
public record Seat(
    String who,
    boolean mayWriteFiles,
    OutputStream output,
    OutputStream errors,
    @Nullable Terminal terminal) {

  public static Seat at(Terminal terminal, String who, boolean mayWriteFiles) {
    return new Seat(who, mayWriteFiles, terminal.output(), terminal.output(), terminal);
  }

  /** A file that outlasts sessions, in a folder that only the caller can read. */
  public static Path stateFile(String name) {
    String state = System.getenv().getOrDefault("XDG_STATE_HOME", "");
    Path folder =
        (state.startsWith("/")
                ? Path.of(state)
                : Path.of(System.getProperty("user.home"), ".local", "state"))
            .resolve("haulbed");
    try {
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } catch (IOException e) {
      // Whoever cannot do without the file says so.
    }
    return folder.resolve(name);
  }

  void print(String line) {
    write(output, line);
  }

  /** For what is no result. */
  void say(String line) {
    write(errors, line);
  }

  /** Never replaces a file unless told to. */
  OutputStream create(Path file, boolean replace) {
    if (!mayWriteFiles) {
      throw new InvalidInputException(
          "this lab is in a container, so its shell writes no files on the server; redirect the"
              + " output, as in `ssh lab@SERVER save >FILE` or `ssh lab@SERVER capture A B -w - >FILE`");
    }
    try {
      if (replace && Files.isRegularFile(file)) {
        return Files.newOutputStream(file);
      }
      OutputStream stream = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
      SudoCaller.give(file);
      return stream;
    } catch (FileAlreadyExistsException e) {
      throw new InvalidInputException(
          file + " exists; give another name, or --force to replace a file");
    } catch (IOException e) {
      throw new InvalidInputException("cannot write " + file + ": " + Disk.reason(e));
    }
  }

  private static void write(OutputStream stream, String line) {
    try {
      stream.write((line + "\n").getBytes(UTF_8));
      stream.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
