package io.haulbed.agent.telemetry.cpu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A process as /proc shows it. Times are in clock ticks.
 *
 * @param started tells it from an earlier process with the same ID
 * @param namespace such as {@code net:[4026531840]}; empty if it cannot be read, as for a zombie
 * @param reaped the whole time of the children that it has waited for
 * @param yields whether it has the lowest priority
 */
record Task(int parent, long started, String namespace, long own, long reaped, boolean yields) {
  // Positions in /proc/PID/stat, counted from the field after the name.
  private static final int PARENT = 1;
  private static final int USER_TIME = 11;
  private static final int CHILDREN_USER_TIME = 13;
  private static final int NICE = 16;
  private static final int START_TIME = 19;
  private static final Splitter FIELDS = Splitter.on(' ').limit(START_TIME + 2);

  static Map<Integer, Task> scan(Path proc) throws IOException {
    Map<Integer, Task> tasks = new HashMap<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(proc)) {
      for (Path entry : entries) {
        String name = entry.getFileName().toString();
        String stat = Character.isDigit(name.charAt(0)) ? stat(entry) : "";
        if (!stat.isEmpty()) {
          tasks.put(Integer.valueOf(name), parse(stat, namespace(entry)));
        }
      }
    }
    return tasks;
  }

  Task in(String otherNamespace) {
    return new Task(parent, started, otherNamespace, own, reaped, yields);
  }

  private static Task parse(String stat, String namespace) {
    // The name may hold spaces and brackets.
    List<String> fields = FIELDS.splitToList(stat.substring(stat.lastIndexOf(')') + 2));
    return new Task(
        Integer.parseInt(fields.get(PARENT)),
        Long.parseLong(fields.get(START_TIME)),
        namespace,
        userAndSystem(fields, USER_TIME),
        userAndSystem(fields, CHILDREN_USER_TIME),
        fields.get(NICE).equals("19"));
  }

  private static long userAndSystem(List<String> fields, int user) {
    return Long.parseLong(fields.get(user)) + Long.parseLong(fields.get(user + 1));
  }

  private static String stat(Path process) {
    try {
      return new String(Files.readAllBytes(process.resolve("stat")), ISO_8859_1);
    } catch (IOException gone) {
      return "";
    }
  }

  private static String namespace(Path process) {
    try {
      return Files.readSymbolicLink(process.resolve("ns/net")).toString();
    } catch (IOException unreadable) {
      return "";
    }
  }
}
