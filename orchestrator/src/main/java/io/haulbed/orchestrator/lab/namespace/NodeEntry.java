package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Makes a node feel like a machine of its own: its host name, its view of /sys, and the other
 * nodes' names.
 */
final class NodeEntry {
  /** The variable that names a router's folder, which is then put where vtysh looks. */
  static final String FRR_FOLDER = "HAULBED_FRR";

  /** The script is fixed; names and commands reach it only as arguments. */
  private static final String SCRIPT =
      """
      printf %s "$0" 2>/dev/null >/proc/sys/kernel/hostname
      [ -z "$HAULBED_FRR" ] || { mount --bind "$HAULBED_FRR" /run/frr && mount --bind "$HAULBED_FRR" /etc/frr; }
      exec "$@"
      """;

  /** Only the host's root may write the name to /proc. */
  private static final String NAME_WITHOUT_ROOT = "hostname -- \"$0\" 2>/dev/null\n";

  /**
   * Turns a death by signal N into status 128 + N. nsenter cannot do that for a signal that it
   * ignores, as it must for a terminal's.
   */
  static final List<String> REAPER =
      List.of(
          "setpriv",
          "--pdeathsig",
          "KILL",
          "sh",
          "-c",
          "exec 3>&2 2>/dev/null; (exec \"$@\" 2>&3 3>&-); exit $?",
          "reaper");

  private NodeEntry() {}

  static void publishNames(BuildSite site) {
    Holder holder = site.holder();
    Plan plan = site.plan();
    StringBuilder names = new StringBuilder("127.0.0.1 localhost\n");
    plan.hosts()
        .forEach(host -> names.append(host.ip()).append(' ').append(host.name()).append('\n'));
    plan.switches()
        .forEach(
            node ->
                names
                    .append(site.placement().controlIp(node))
                    .append(' ')
                    .append(node.name())
                    .append('\n'));
    names.append(PlannedSwitch.CONTROLLER_IP).append(' ').append(Node.CONTROLLER).append('\n');
    // Outside the private folder, because programs that drop root need names too.
    Path file = Path.of("/run/hosts");
    try {
      Files.writeString(holder.outside(file), names);
    } catch (IOException e) {
      throw new LabException("cannot write the lab's host names: " + e.getMessage(), e);
    }
    holder.run(List.of("mount", "--no-mtab", "--bind", file.toString(), "/etc/hosts"), "");
  }

  static List<String> command(
      Holder holder, String node, Map<String, String> environment, Path workingFolder) {
    return command(holder, node, environment, workingFolder, List.of());
  }

  /** The parent is a program that runs in the lab, and starts the rest. */
  static List<String> command(
      Holder holder,
      String node,
      Map<String, String> environment,
      Path workingFolder,
      List<String> parent) {
    List<String> words =
        new ArrayList<>(holder.enter(holder.network(), holder.existing(workingFolder)));
    words.addAll(parent);
    if (!node.equals(Node.CONTROLLER)) {
      words.addAll(List.of("ip", "netns", "exec", node));
    }
    // The program must not outlive a caller that is killed.
    words.addAll(
        List.of("setpriv", "--pdeathsig", "KILL", "unshare", "--uts", "env", "--default-signal"));
    environment.forEach((key, value) -> words.add(key + "=" + value));
    words.addAll(
        List.of("sh", "-c", (Rootless.isActive() ? NAME_WITHOUT_ROOT : "") + SCRIPT, node));
    return words;
  }
}
