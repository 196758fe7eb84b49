package io.haulbed.orchestrator.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The host keys that the user trusts. The files are never written to. */
final class KnownHosts {
  private KnownHosts() {}

  /** All the files as one. A revoked key is left out, whichever hosts its line names. */
  static InputStream of(List<Path> files) {
    List<List<String>> lines =
        files.stream()
            .flatMap(file -> textOf(file).lines())
            .map(line -> List.of(line.strip().split("\\s+", -1)))
            .filter(words -> words.size() >= 3)
            .toList();
    Set<String> revoked =
        lines.stream()
            .filter(words -> words.get(0).equals("@revoked") && words.size() > 3)
            .map(words -> words.get(3))
            .collect(Collectors.toSet());
    return new ByteArrayInputStream(
        lines.stream()
            .filter(words -> !words.get(0).startsWith("@") && !revoked.contains(words.get(2)))
            .map(words -> String.join(" ", words) + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8));
  }

  /** Empty for a file that cannot be read, as OpenSSH takes it. */
  static String textOf(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      return "";
    }
  }
}
