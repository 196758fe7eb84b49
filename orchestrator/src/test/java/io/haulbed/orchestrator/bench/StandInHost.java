package io.haulbed.orchestrator.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Namespaces and a temporary folder that stand for the machine. Only the commands started here can
 * change them, so other labs are never taken for leftovers.
 */
final class StandInHost implements AutoCloseable {
  /** Mounts are shared as under systemd, so that one which escapes from a lab shows here. */
  private static final String SET_UP =
      "mount -t tmpfs run /run && mount -t tmpfs shm /dev/shm && mkdir /run/netns"
          + " && mount --make-rshared / && echo ready && exec cat";

  /** Such an ID keeps no namespace alive, and is listed for just as long as the namespace lasts. */
  private static final String GIVE_IDS =
      """
      for namespace in "$0/ns/net" "$0"/root/run/netns/*; do
        ln -sf "$namespace" /run/netns/tagged && ip netns set tagged auto
      done
      rm /run/netns/tagged
      """;

  private static final String DESCRIBE =
      """
      ip -brief link | sed 's/^/device /'
      sed 's/^/mount /' /proc/self/mounts
      find /run /dev/shm "$0" -type f,s,l,p -printf 'file %p\\n'
      """;

  private final Path temporary;
  private final Process keeper;
  private final List<String> atFirst;

  StandInHost(Path temporary) throws IOException {
    this.temporary = Files.createDirectories(temporary);
    keeper = new ProcessBuilder("unshare", "--net", "--mount", "sh", "-c", SET_UP).start();
    assertThat(keeper.inputReader(UTF_8).readLine()).isEqualTo("ready");
    atFirst = describe();
  }

  /** Makes a command run here. It keeps its process ID. */
  ProcessBuilder adopt(ProcessBuilder command) {
    command.command(Commands.join(entry(), command.command()));
    command.environment().put("TMPDIR", temporary.toString());
    command.environment().put("XDG_CACHE_HOME", temporary.toString());
    command.environment().put("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + temporary);
    return command;
  }

  /** Keeps track of the network namespaces that a command's lab has now. */
  void followNamespacesOf(ProcessHandle command) {
    RunningLab.all().stream()
        .filter(lab -> lab.name().endsWith("-" + command.pid()))
        .flatMap(lab -> Proc.child(lab.pid()).stream().boxed())
        .forEach(init -> Commands.attempt(shell(GIVE_IDS, "/proc/" + init), ""));
  }

  /** How many of those still exist. */
  long namespaces() {
    return Commands.run(Commands.join(entry(), List.of("ip", "netns", "list-id"))).lines().count();
  }

  /** What else is here now and was not at first. Each line starts with its kind. */
  List<String> additions() {
    List<String> found = new ArrayList<>(describe());
    found.removeAll(atFirst);
    // Whatever was started here has inherited this variable, whoever its parent is by now.
    ProcessHandle.allProcesses()
        .map(process -> "/proc/" + process.pid())
        .filter(process -> Proc.read(process + "/environ").contains("TMPDIR=" + temporary + "\0"))
        .forEach(
            process -> found.add("process " + Proc.read(process + "/cmdline").replace('\0', ' ')));
    return found;
  }

  @Override
  public void close() {
    keeper.destroyForcibly();
  }

  private List<String> describe() {
    return Commands.run(shell(DESCRIBE, temporary.toString())).lines().toList();
  }

  private List<String> shell(String script, String argument) {
    return Commands.join(entry(), List.of("sh", "-c", script, argument));
  }

  private List<String> entry() {
    return List.of("nsenter", "--target", Long.toString(keeper.pid()), "--net", "--mount", "--");
  }
}
