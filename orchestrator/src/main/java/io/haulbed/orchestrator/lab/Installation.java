package io.haulbed.orchestrator.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Where Haulbed's own programs are, and how their JVMs start. */
public final class Installation {
  private Installation() {}

  public static Path home() {
    return Path.of(
        requireNonNull(
            System.getProperty("haulbed.home"), "haulbed.home must name the folder of Haulbed"));
  }

  /** Whether a path is in the tree of the tarball or the package. A checkout is the user's own. */
  public static boolean isInRelease(Path path) {
    return path.toAbsolutePath().startsWith(home()) && Files.exists(home().resolve("VERSION"));
  }

  public static List<String> orchestrator() {
    return List.of(home().resolve("bin/orchestrator").toString());
  }

  /** The command that starts one of the other modules, such as {@code controller}. */
  public static List<String> program(String module) {
    return java(module, "-jar", jar(module).toString());
  }

  /** The command that runs one of the orchestrator's own classes. */
  public static List<String> mainClass(Class<?> main) {
    return java("orchestrator", "-cp", jar("orchestrator").toString(), main.getName());
  }

  public static Path jar(String module) {
    return home().resolve(module + "/target/" + module + ".jar");
  }

  private static List<String> java(String module, String... arguments) {
    Path jdk = Path.of(System.getProperty("java.home"));
    List<String> command = new ArrayList<>();
    command.add(jdk.resolve("bin/java").toString());
    command.add("@" + home().resolve("bin/jvm.options"));
    Path archive = jar(module).resolveSibling("classes.jsa");
    if (fits(archive, jar(module), jdk)) {
      command.add("-XX:SharedArchiveFile=" + archive);
      command.add("-Xlog:cds*=off:stderr");
      // A random address costs time, and nothing outside a lab can reach these programs.
      command.add("-XX:+UnlockDiagnosticVMOptions");
      command.add("-XX:ArchiveRelocationMode=0");
    }
    command.addAll(List.of(arguments));
    return List.copyOf(command);
  }

  /**
   * Whether {@code bin/class-archive} made the archive for this jar, folder and JDK. A JVM that
   * rejects an archive also does without its own, and starts slowly.
   */
  private static boolean fits(Path archive, Path jar, Path jdk) {
    try {
      String key = home().toRealPath() + " " + Files.readString(jdk.resolve("release"));
      return Files.isReadable(archive)
          && Files.getLastModifiedTime(archive).compareTo(Files.getLastModifiedTime(jar)) > 0
          && Files.readString(Path.of(archive + ".key")).strip().equals(key.strip());
    } catch (IOException absent) {
      return false;
    }
  }
}
