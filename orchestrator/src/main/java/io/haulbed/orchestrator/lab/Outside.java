package io.haulbed.orchestrator.lab;

import org.jspecify.annotations.Nullable;

/** What an orchestrator in a container is told of the one on the host, in its environment. */
public final class Outside {
  public static final String IMAGE = "HAULBED_CONTAINER_IMAGE";
  public static final String NODE_IMAGES = "HAULBED_NODE_IMAGES";
  public static final String PID = "HAULBED_CALLER_PID";
  public static final String TERMINAL = "HAULBED_CALLER_TERMINAL";

  private Outside() {}

  /** The name and ID of the container's image; null if this is no lab container. */
  public static @Nullable String image() {
    return System.getenv(IMAGE);
  }

  /** The process that the user started. IDs in different containers would be alike. */
  public static String pid() {
    return System.getenv().getOrDefault(PID, Long.toString(ProcessHandle.current().pid()));
  }

  /** Whether standard error ends up on a terminal. */
  public static boolean hasTerminal() {
    return Boolean.parseBoolean(System.getenv(TERMINAL));
  }
}
