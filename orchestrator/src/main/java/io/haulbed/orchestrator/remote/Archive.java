package io.haulbed.orchestrator.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.results.StoredCopies;
import io.haulbed.orchestrator.results.SudoCaller;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Files on their way to or from the other machine, as a tar stream. */
public final class Archive {
  private final SortedMap<String, Path> files = new TreeMap<>();
  private final Map<TarArchiveEntry, byte[]> contents = new LinkedHashMap<>();
  private final Map<Path, String> checksums = new HashMap<>();

  /** Adds a file, or all the files in a folder, under a name. What does not exist is left out. */
  public Archive add(String name, Path path) {
    if (Files.exists(path)) {
      try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
        all.filter(Files::isRegularFile)
            .forEach(file -> files.put(Path.of(name).resolve(path.relativize(file)) + "", file));
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read " + path, e);
      }
    }
    return this;
  }

  public Archive add(String name, byte[] content, boolean executable) {
    TarArchiveEntry entry = new TarArchiveEntry(name);
    entry.setMode(executable ? 0755 : 0644);
    entry.setSize(content.length);
    contents.put(entry, content);
    return this;
  }

  /** Changes with the name, content or right to be run of any file that was added by its path. */
  String hash() {
    StringBuilder listing = new StringBuilder();
    files.forEach((name, file) -> listing.append(name).append('\0').append(checksum(file)));
    return StoredCopies.sha256(listing.toString().getBytes(UTF_8)).substring(0, 20);
  }

  void writeTo(OutputStream stream) throws IOException {
    TarArchiveOutputStream tar = new TarArchiveOutputStream(stream, UTF_8.name());
    tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
    Map<String, String> sentJars = new HashMap<>();
    for (var named : files.entrySet()) {
      Path file = named.getValue();
      // The modules share most of their libraries.
      String twin =
          named.getKey().endsWith(".jar")
              ? sentJars.putIfAbsent(file.getFileName() + checksum(file), named.getKey())
              : null;
      TarArchiveEntry entry =
          new TarArchiveEntry(
              named.getKey(), twin == null ? TarConstants.LF_NORMAL : TarConstants.LF_LINK);
      entry.setMode(Files.isExecutable(file) ? 0755 : 0644);
      if (twin == null) {
        entry.setSize(Files.size(file));
        tar.putArchiveEntry(entry);
        Files.copy(file, tar);
      } else {
        entry.setLinkName(twin);
        tar.putArchiveEntry(entry);
      }
      tar.closeArchiveEntry();
    }
    for (var content : contents.entrySet()) {
      tar.putArchiveEntry(content.getKey());
      tar.write(content.getValue());
      tar.closeArchiveEntry();
    }
    tar.close();
  }

  /**
   * Unpacks plain files and folders, and nothing outside the folder.
   *
   * @param kept the files that stay as they are if they exist
   * @return the names of the links and special files, which are left out
   */
  static List<String> unpack(InputStream stream, Path folder, Set<String> kept) throws IOException {
    List<String> leftOut = new ArrayList<>();
    Path root = folder.toRealPath();
    TarArchiveInputStream tar = new TarArchiveInputStream(stream, UTF_8.name());
    for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
      Path target = inside(root, entry.getName());
      if (entry.isDirectory()) {
        if (!Files.isDirectory(target)) {
          SudoCaller.give(Files.createDirectories(target));
        }
      } else if (entry.getLinkFlag() != TarConstants.LF_NORMAL) {
        leftOut.add(entry.getName());
      } else if (!kept.contains(root.relativize(target).toString()) || !Files.exists(target)) {
        Files.createDirectories(requireNonNull(target.getParent()));
        Path partial = target.resolveSibling("." + UUID.randomUUID() + ".partial");
        try {
          Files.copy(tar, partial);
          var unused = partial.toFile().setExecutable((entry.getMode() & 0100) != 0, false);
          SudoCaller.give(Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE));
        } finally {
          Files.deleteIfExists(partial);
        }
      }
    }
    return leftOut;
  }

  private static Path inside(Path root, String name) throws IOException {
    Path target = root.resolve(name).normalize();
    for (Path step = target; !root.equals(step); step = step.getParent()) {
      if (step == null || !step.startsWith(root) || Files.isSymbolicLink(step)) {
        throw new IOException("the entry " + name + " leads outside the folder");
      }
    }
    return target;
  }

  /** A CRC, because SHA-256 of all the jars would add a second to every command. */
  private String checksum(Path file) {
    return checksums.computeIfAbsent(
        file,
        any -> {
          try (CheckedInputStream in =
              new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
            long size = in.transferTo(OutputStream.nullOutputStream());
            return size + " " + in.getChecksum().getValue() + " " + Files.isExecutable(file);
          } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + file, e);
          }
        });
  }
}
