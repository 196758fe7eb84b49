package io.haulbed.agent.telemetry.cpu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A thread's work between two sleeps. If two scans find the same one, the thread has run or waited
 * for a core all the time between them.
 */
record Stretch(String namespace, Path thread, long sleeps) {
  private static final Pattern RUNNABLE =
      Pattern.compile("(?ms)^State:\\s+R.*^voluntary_ctxt_switches:\\s+(\\d+)");

  /** Those that a process's threads are in now. */
  static Set<Stretch> of(Path process, String namespace) {
    Set<Stretch> found = new HashSet<>();
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(process.resolve("task"))) {
      for (Path thread : threads) {
        Matcher status = RUNNABLE.matcher(Files.readString(thread.resolve("status"), ISO_8859_1));
        if (status.find()) {
          found.add(new Stretch(namespace, thread, Long.parseLong(status.group(1))));
        }
      }
    } catch (IOException | DirectoryIteratorException gone) {
      // Its CPU time still counts.
    }
    return found;
  }
}
