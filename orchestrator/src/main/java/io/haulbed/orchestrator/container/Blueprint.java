package io.haulbed.orchestrator.container;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.Device;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.machine.Preflight;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a lab's container is made of.
 *
 * @param command the orchestrator's command that it serves: {@code up} or {@code run}
 * @param labs the names of the labs that it will hold, one after another
 * @param results the paths that go to the caller when it ends
 */
public record Blueprint(Launch launch, String command, List<String> labs, List<Path> results) {
  static final String OWNER = "io.haulbed.owner";
  static final String HOME = "io.haulbed.home";
  static final String COMMAND = "io.haulbed.command";
  static final String LABS = "io.haulbed.labs";

  /** docs/containers.md says what each is for. */
  private static final List<Capability> CAPABILITIES =
      List.of(
          Capability.SYS_ADMIN,
          Capability.SYS_CHROOT,
          Capability.NET_ADMIN,
          Capability.NET_RAW,
          Capability.NET_BIND_SERVICE,
          Capability.SYS_NICE,
          Capability.SYS_PTRACE,
          Capability.SETUID,
          Capability.SETGID,
          Capability.KILL,
          Capability.CHOWN,
          Capability.DAC_OVERRIDE);

  private static final String TUN = "/dev/net/tun";

  /** The user whose labs this process sees. */
  static String owner() {
    return Integer.toUnsignedString(Proc.user("self"));
  }

  static String home() {
    return Installation.home().toAbsolutePath().normalize().toString();
  }

  /** Fills in a request to create the container. */
  public CreateContainerCmd applyTo(CreateContainerCmd create) {
    Map<String, String> labels = new HashMap<>(requireNonNullElse(create.getLabels(), Map.of()));
    labels.putAll(
        Map.of(OWNER, owner(), HOME, home(), COMMAND, command, LABS, String.join(",", labs)));
    Map<String, String> variables = new TreeMap<>(launch.environment());
    variables.putAll(caller());
    variables.put(Outside.IMAGE, LabImage.name() + "@" + launch.imageId());
    variables.put(Outside.PID, Long.toString(ProcessHandle.current().pid()));
    if (command.equals("up")) {
      // The engine refuses a second container of one name.
      create.withName("haulbed-" + owner() + "-" + labs.get(0));
    }
    List<Capability> capabilities = new ArrayList<>(CAPABILITIES);
    if (variables.containsKey(Outside.NODE_IMAGES)) {
      capabilities.add(Capability.FOWNER);
    }
    requireNonNull(create.getHostConfig())
        .withAutoRemove(true)
        .withNetworkMode("none")
        .withCapDrop(Capability.ALL)
        .withCapAdd(capabilities.toArray(Capability[]::new))
        // Docker's AppArmor profile forbids every mount.
        .withSecurityOpts(List.of("apparmor=unconfined", "no-new-privileges"))
        .withDevices(new Device("rw", TUN, TUN))
        .withMounts(launch.mounts().forEngine());
    return create
        .withLabels(labels)
        .withUser("0:0")
        .withEnv(
            Stream.concat(
                    Stream.of(requireNonNullElse(create.getEnv(), new String[0])),
                    variables.entrySet().stream().map(Object::toString))
                .toList())
        .withWorkingDir(Path.of("").toAbsolutePath().toString())
        .withEntrypoint(
            Stream.concat(Stream.of(LabImage.file("hold")), results.stream())
                .map(path -> path.toAbsolutePath().normalize().toString())
                .toList())
        .withStdinOpen(true)
        .withStdInOnce(true)
        .withAttachStdin(true);
  }

  /** The orchestrator inside treats the caller as one who typed sudo. */
  private static Map<String, String> caller() {
    if (Preflight.isRoot()) {
      Map<String, String> inherited = new HashMap<>(System.getenv());
      inherited.keySet().retainAll(Set.of("SUDO_UID", "SUDO_GID"));
      return inherited;
    }
    return Map.of("SUDO_UID", owner(), "SUDO_GID", Integer.toUnsignedString(Proc.group("self")));
  }
}
