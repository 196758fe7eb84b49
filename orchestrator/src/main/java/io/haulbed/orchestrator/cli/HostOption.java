package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.remote.Remote;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --host}: the machine that a command is for. */
final class HostOption {
  static final String NAME = "--host";

  @Option(
      names = NAME,
      paramLabel = "[USER@]HOST",
      description = "Does this on another machine, over SSH.")
  @Nullable String name;

  boolean isWanted() {
    return name != null;
  }

  Remote connect() {
    return connect(requireNonNull(name));
  }

  static Remote connect(String host) {
    return new Remote(host, System.err::println);
  }
}
