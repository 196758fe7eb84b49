package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.lab.machine.UserNamespace;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Starts the command again in a user namespace, when a caller who is not root needs a lab. */
final class WithoutRoot {
  private static final String REPEAT = "haulbed.repeat";

  /** Null in a JVM that is not the orchestrator's own, which must not be replaced. */
  private static @Nullable List<String> commandLine;

  private static boolean announced;

  private WithoutRoot() {}

  static void allow(String[] arguments) {
    commandLine = List.of(arguments);
  }

  /** Whether the input was already checked, and its warnings printed, before the restart. */
  static boolean isRepeat() {
    return Boolean.getBoolean(REPEAT);
  }

  /** Returns only to a process that can build labs. */
  static void enter(Consumer<String> progress) {
    List<String> obstacles = tryToEnter(true);
    if (!obstacles.isEmpty()) {
      throw new LabException(
          "building a lab needs root here: run this command with sudo, or remove what is in the"
              + " way:\n  "
              + String.join("\n  ", obstacles));
    }
    if (Rootless.isActive() && !announced) {
      announced = true;
      progress.accept(summary());
    }
  }

  /** Returns the obstacles, or nothing to a process that can build labs. */
  static List<String> tryToEnter(boolean inputChecked) {
    return tryToEnter(UserNamespace::probe, inputChecked);
  }

  /** For {@code doctor}, which may have to reach a Docker engine by TCP. */
  static List<String> tryToEnterForProbes() {
    return tryToEnter(() -> UserNamespace.probe().onHostNetwork(), false);
  }

  private static List<String> tryToEnter(Supplier<UserNamespace> probe, boolean inputChecked) {
    if (Preflight.isRoot()) {
      return List.of();
    }
    if (commandLine == null) {
      return List.of("only the command `orchestrator` can enter a user namespace");
    }
    List<String> arguments = commandLine;
    UserNamespace namespace = probe.get();
    if (namespace.obstacles().isEmpty()) {
      namespace.restartInside(List.of(REPEAT + "=" + inputChecked), arguments);
    }
    return namespace.obstacles();
  }

  static String summary() {
    List<String> lacks = Rootless.lacks();
    return "running without root"
        + (lacks.isEmpty() ? "" : ", so labs lack: " + String.join(", ", lacks));
  }
}
