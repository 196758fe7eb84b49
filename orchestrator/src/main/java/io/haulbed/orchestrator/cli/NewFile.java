package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.results.SudoCaller;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Writes a file for the user, and refuses to replace one. */
final class NewFile {
  private NewFile() {}

  /** The last argument says how to choose another name. */
  static void write(Path file, String text, String otherwise) {
    try {
      Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new InvalidInputException(file + " exists; remove it, or " + otherwise);
    } catch (NoSuchFileException e) {
      throw new InvalidInputException("cannot write " + file + ": there is no such folder");
    } catch (AccessDeniedException e) {
      throw new InvalidInputException("cannot write " + file + ": permission is denied");
    } catch (IOException e) {
      throw new InvalidInputException("cannot write " + e.getMessage());
    }
    SudoCaller.give(file);
  }
}
