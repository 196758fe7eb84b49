package io.haulbed.orchestrator.results;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** The file operations of a results folder, with failures in plain words. */
public final class Disk {
  private static final String PARTIAL = ".partial";

  private Disk() {}

  /** A reader sees the old file or the whole new one, whenever the writer dies. */
  static void write(Path file, byte[] content) {
    Path partial = file.resolveSibling("." + file.getFileName() + PARTIAL);
    try {
      Files.deleteIfExists(partial);
      Files.write(partial, content, StandardOpenOption.CREATE_NEW, StandardOpenOption.DSYNC);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      var unused = partial.toFile().delete();
      throw failure("write", file, e);
    }
  }

  /** Removes what a killed writer left of the files whose names start so. */
  static void removePartial(Path folder, String prefix) {
    for (String name : names(folder)) {
      if (name.startsWith("." + prefix) && name.endsWith(PARTIAL)) {
        var unused = folder.resolve(name).toFile().delete();
      }
    }
  }

  static void createFolders(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw failure("create", folder, e);
    }
  }

  /** Copies a folder's content into an existing folder. Symbolic links stay links. */
  static void copyContent(Path from, Path to) {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, to.resolve(from.relativize(file)), LinkOption.NOFOLLOW_LINKS);
      }
    } catch (IOException e) {
      throw failure("copy", from, e);
    }
  }

  /** The names in a folder, in order; none if it cannot be listed. */
  static List<String> names(Path folder) {
    return Stream.of(requireNonNullElse(folder.toFile().list(), new String[0])).sorted().toList();
  }

  static boolean exists(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  static UncheckedIOException failure(String verb, Path path, IOException e) {
    return new UncheckedIOException("cannot " + verb + " " + path + ": " + reason(e), e);
  }

  public static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return e instanceof FileSystemException system && system.getReason() != null
        ? system.getReason()
        : String.valueOf(e.getMessage());
  }
}
