package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.nio.file.Path;
import java.util.List;

/** The user that an image's application runs as. */
record ImageUser(int uid, int gid, String home) {
  static final ImageUser ROOT = new ImageUser(0, 0, "/root");

  /**
   * Looks up {@code USER} or {@code USER:GROUP} in the image's own files. Numbers need no entry.
   */
  static ImageUser of(String written, Path root) {
    if (written.isEmpty()) {
      return ROOT;
    }
    String[] parts = written.split(":", 2);
    List<String> user = entry(root, "passwd", parts[0], List.of("", "", parts[0], "0", "", "/"));
    String gid =
        parts.length == 1
            ? user.get(3)
            : entry(root, "group", parts[1], List.of("", "", parts[1])).get(2);
    try {
      return new ImageUser(Integer.parseInt(user.get(2)), Integer.parseInt(gid), user.get(5));
    } catch (NumberFormatException e) {
      throw new LabException("an image runs as " + written + ", whom its /etc does not list", e);
    }
  }

  private static List<String> entry(Path root, String file, String key, List<String> otherwise) {
    return Proc.read(root.resolve("etc").resolve(file).toString())
        .lines()
        .map(line -> List.of(line.split(":", -1)))
        .filter(fields -> fields.size() >= otherwise.size())
        .filter(fields -> fields.get(0).equals(key) || fields.get(2).equals(key))
        .findFirst()
        .orElse(otherwise);
  }
}
