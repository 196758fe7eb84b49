package io.haulbed.orchestrator.lab;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where Haulbed's own programs are, and how their JVMs start. */
public final class Installation {
  private Installation() {}

  public static Path home() {
    return Path.of(
        requireNonNull(
            System.getProperty("haulbed.home"), "haulbed.home is not set; use bin/orchestrator"));
  }

  public static List<String> orchestrator() {
    return List.of(home().resolve("bin/orchestrator").toString());
  }

  /** The command that starts one of the other modules, such as {@code controller}. */
  public static List<String> program(String module) {
    return java("-jar", jar(module));
  }

  /** The command that runs one of the orchestrator's own classes. */
  public static List<String> mainClass(Class<?> main) {
    return java("-cp", jar("orchestrator"), main.getName());
  }

  private static String jar(String module) {
    return home().resolve(module + "/target/" + module + ".jar").toString();
  }

  private static List<String> java(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return Stream.concat(
            Stream.of(java, "@" + home().resolve("bin/jvm.options")), Stream.of(arguments))
        .toList();
  }
}
