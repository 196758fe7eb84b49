package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.results.SudoCaller;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * A converted file.
 *
 * @param omissions what it lacks; its first comment has the same list
 */
public record Conversion(String text, List<String> omissions) {
  /** Writes a new file, and refuses to replace one. */
  public void save(Path file) {
    try {
      Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new InvalidInputException(file + " exists; remove it, or choose another --out");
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
