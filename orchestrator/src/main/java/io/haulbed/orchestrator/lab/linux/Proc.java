package io.haulbed.orchestrator.lab.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Facts that the kernel publishes under /proc. */
public final class Proc {
  private static final String ESTABLISHED = "01";
  private static final String LISTENING = "0A";

  private Proc() {}

  /** A file's text, or nothing if it or its process is gone. */
  public static String read(String path) {
    // A setting under /proc/sys must be read in one call: the kernel answers only from offset 0.
    try (InputStream stream = new BufferedInputStream(Files.newInputStream(Path.of(path)))) {
      return new String(stream.readAllBytes(), UTF_8);
    } catch (IOException e) {
      return "";
    }
  }

  /**
   * A numeric kernel setting, such as {@code net.core.rmem_max}. A system property of that name
   * stands in for one that this network namespace hides.
   */
  public static OptionalLong setting(String name) {
    String text = read("/proc/sys/" + name.replace('.', '/')).strip();
    String value = text.isEmpty() ? System.getProperty(name, "") : text;
    return value.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(value));
  }

  /** The effective user of a process, given by ID or as {@code self}; -1 once it is gone. */
  public static int user(String process) {
    return effective("Uid", process);
  }

  public static int group(String process) {
    return effective("Gid", process);
  }

  private static int effective(String kind, String process) {
    Matcher ids =
        Pattern.compile("\n" + kind + ":\\s+\\d+\\s+(\\d+)")
            .matcher(read("/proc/" + process + "/status"));
    return ids.find() ? Integer.parseUnsignedInt(ids.group(1)) : -1;
  }

  /** The fields of a process's {@code stat} file that follow its name, starting with its state. */
  public static List<String> stat(String process) {
    String text = read("/proc/" + process + "/stat");
    return text.isEmpty()
        ? List.of()
        : List.of(text.substring(text.lastIndexOf(')') + 2).split(" ", -1));
  }

  public static boolean sharesPidNamespace(String process) {
    // Unlike ns/pid, this can be read from another user namespace.
    return pidCount(process) == pidCount("self");
  }

  /** A process has one ID in each PID namespace from that of /proc down to its own. */
  private static int pidCount(String process) {
    Matcher ids = Pattern.compile("\nNSpid:(.*)").matcher(read("/proc/" + process + "/status"));
    return ids.find() ? ids.group(1).split("\t", -1).length - 1 : 0;
  }

  /** Whether a process exists and has not exited. */
  public static boolean isRunning(long pid) {
    List<String> stat = stat(Long.toString(pid));
    return !stat.isEmpty() && !stat.get(0).equals("Z");
  }

  /** The CPU time of a thread, given as {@code PID/task/TID}; zero once it is gone. */
  public static Duration cpuTime(String thread) {
    List<String> stat = stat(thread);
    // Linux reports hundredths of a second, whatever its own tick.
    return stat.isEmpty()
        ? Duration.ZERO
        : Duration.ofMillis(10 * (Long.parseLong(stat.get(11)) + Long.parseLong(stat.get(12))));
  }

  /** The calling thread, as {@code PID/task/TID}. */
  public static String thread() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/thread-self")).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first child of a process that has one thread. */
  public static OptionalLong child(long pid) {
    String list = "/proc/" + pid + "/task/" + pid + "/children";
    if (Files.exists(Path.of(list))) {
      return Stream.of(read(list).split(" ", -1))
          .filter(word -> !word.isEmpty())
          .mapToLong(Long::parseLong)
          .findFirst();
    }
    return ProcessHandle.of(pid).stream()
        .flatMap(ProcessHandle::children)
        .mapToLong(ProcessHandle::pid)
        .findFirst();
  }

  /** Whether anything listens on a TCP port in a process's network namespace. */
  public static boolean listens(long pid, int port) {
    return tcpTable(pid).anyMatch(row -> row[1].endsWith(hex(port)) && row[3].equals(LISTENING));
  }

  /** How many TCP connections a process's network namespace has to a remote port. */
  public static long connectionsTo(long pid, int port) {
    return tcpTable(pid)
        .filter(row -> row[2].endsWith(hex(port)) && row[3].equals(ESTABLISHED))
        .count();
  }

  private static Stream<String[]> tcpTable(long pid) {
    return Stream.of("tcp", "tcp6")
        .flatMap(table -> read("/proc/" + pid + "/net/" + table).lines().skip(1))
        .map(line -> line.strip().split(" +", 5));
  }

  private static String hex(int port) {
    return ":" + HexFormat.of().withUpperCase().toHexDigits((short) port);
  }
}
