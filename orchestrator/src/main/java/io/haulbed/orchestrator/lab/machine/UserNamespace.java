package io.haulbed.orchestrator.lab.machine;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The user namespace in which a caller who is not root builds labs. A process with threads cannot
 * enter one, so the orchestrator starts again inside it.
 *
 * @param unshare the words that run a command in a new one
 * @param obstacles what rules it out, each with its remedy
 */
public record UserNamespace(List<String> unshare, List<String> obstacles) {
  /** A thread can return only to a network namespace that the user namespace owns. */
  private static final List<String> PLAIN =
      List.of("unshare", "--user", "--map-root-user", "--net");

  private static final List<String> WITH_SUBORDINATE_IDS =
      Commands.join(PLAIN, List.of("--map-auto"));

  /** Tries what this machine allows, and changes nothing. */
  public static UserNamespace probe() {
    return refusal(WITH_SUBORDINATE_IDS).isEmpty()
        ? new UserNamespace(WITH_SUBORDINATE_IDS, Obstacles.here(Optional.empty()))
        : new UserNamespace(PLAIN, Obstacles.here(refusal(PLAIN)));
  }

  /** For a command that needs the host's network, and enters no other by thread. */
  public UserNamespace onHostNetwork() {
    return new UserNamespace(
        unshare.stream().filter(word -> !word.equals("--net")).toList(), obstacles);
  }

  /**
   * Replaces this process, and so never returns. The process ID stays, and with it the streams, the
   * signals and the parent.
   *
   * @param properties {@code NAME=VALUE} for the new JVM
   */
  public void restartInside(List<String> properties, List<String> arguments) {
    List<String> all = new ArrayList<>(properties);
    all.add(Rootless.PROPERTY + "=true");
    // Inside, Java would take the caller for root, and the host's network settings are hidden.
    List.of("haulbed.home", "user.home", "user.name")
        .forEach(name -> all.add(name + "=" + System.getProperty(name)));
    for (String name : List.of(NeighbourTable.SETTING, "net.core.rmem_max", "net.core.wmem_max")) {
      Proc.setting(name).ifPresent(value -> all.add(name + "=" + value));
    }
    List<String> java = new ArrayList<>(Installation.program("orchestrator"));
    java.addAll(1, all.stream().map(property -> "-D" + property).toList());

    // After `sudo -u`, these would give the results away to a subordinate ID.
    List<String> command = new ArrayList<>(List.of("env", "--unset=SUDO_UID", "--unset=SUDO_GID"));
    List.of(unshare, java, arguments).forEach(command::addAll);
    System.out.flush();
    Libc.replaceProcess(command);
  }

  private static Optional<String> refusal(List<String> unshare) {
    Commands.Outcome outcome =
        Commands.attempt(
            Commands.join(unshare, List.of("--pid", "--fork", "--mount-proc", "true")), "");
    return outcome.succeeded() ? Optional.empty() : Optional.of(outcome.output());
  }
}
