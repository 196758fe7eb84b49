package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.ExportedImage;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.machine.Tool;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.scenario.Application;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The hosts that name an image. Each gets an overlay on the image's files, in the lab's own /run,
 * so all of it vanishes with the lab.
 */
final class Applications {
  private static final String UNPACK =
      "mkdir -p \"$0\" && tar --extract --force-local --numeric-owner --anchored --exclude='dev/?*'"
          + " --file \"$1\" --directory \"$0\"";

  /** The engine's export has each of these mount points, and none as a symbolic link. */
  private static final String MOUNT =
      """
      set -e
      mkdir -p "$0"; cd "$0"; mkdir -m 755 changes work root
      mount -t overlay -o "lowerdir=$1,upperdir=$0/changes,workdir=$0/work" image root
      mount -t proc proc root/proc
      mount -t sysfs -o ro sysfs root/sys
      mount --rbind /dev root/dev
      [ -L root/dev/shm ] || mount -t tmpfs shm root/dev/shm
      mount --bind /etc/hosts root/etc/hosts
      """;

  private static final String DEFAULT_PATH =
      "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

  private final Holder holder;
  private final Map<String, Installed> hosts = new LinkedHashMap<>();

  private record Installed(Application application, ExportedImage image, Path root) {}

  Applications(Holder holder) {
    this.holder = holder;
  }

  /** Gives each such host its files. */
  void install(Plan plan, Map<String, ExportedImage> images) {
    Set<Path> unpacked = new HashSet<>();
    for (PlannedHost host : plan.hosts()) {
      Application application = host.application();
      if (application == null) {
        continue;
      }
      ExportedImage image = requireNonNull(images.get(application.image()));
      Path files = Holder.FOLDER.resolve("images").resolve(ResultsFolder.fileName(image.id()));
      if (unpacked.add(files)) {
        holder.run(List.of("sh", "-c", UNPACK, files.toString(), image.archive()), "");
      }
      Path folder = Holder.FOLDER.resolve("applications").resolve(host.name());
      NetworkNamespace network = holder.network(host.name());
      Commands.run(
          Commands.join(
              holder.enter(network, Path.of("/")),
              List.of("sh", "-c", MOUNT, folder.toString(), files.toString())));
      // As under Docker, where images that are not root listen on port 80.
      network.setIfPresent("ipv4/ip_unprivileged_port_start", "0");
      hosts.put(host.name(), new Installed(application, image, folder.resolve("root")));
    }
  }

  void start(Supervisor supervisor, Consumer<String> progress) {
    hosts.forEach(
        (node, host) -> {
          List<String> own = host.application().command();
          List<String> command =
              Commands.join(
                  host.image().entrypoint(), own.isEmpty() ? host.image().command() : own);
          progress.accept(
              node + " has the image " + host.application().image() + ", " + host.image().id());
          if (!command.isEmpty()) {
            start(node, host, command, supervisor);
          }
        });
  }

  private void start(String node, Installed host, List<String> command, Supervisor supervisor) {
    ImageUser user = ImageUser.of(host.image().user(), holder.outside(host.root()));
    Path log = supervisor.logs().resolve(node + ".application.log");
    try {
      // Many images log by opening /dev/stdout, which then needs the right to write this file.
      Files.setAttribute(Files.createFile(log), "unix:uid", user.uid());
    } catch (IOException e) {
      throw new LabException("cannot create " + log + ": " + e.getMessage(), e);
    }
    LabProcess process =
        new EnteredProcess(
            NodeEntry.command(holder, node, Map.of(), Path.of("/")),
            Commands.join(entry(node, host, user), command),
            Map.of(),
            log,
            log);
    supervisor.watch(process, "the application of " + node, log, status -> status != 0);
  }

  /** The words that lead from a node into its image, as root; none if it has no image. */
  List<String> entry(String node) {
    Installed host = hosts.get(node);
    return host == null ? List.of() : entry(node, host, ImageUser.ROOT);
  }

  private static List<String> entry(String node, Installed host, ImageUser user) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "env",
                "-i",
                DEFAULT_PATH,
                "HOME=" + user.home(),
                "HOSTNAME=" + node,
                "TERM=xterm"));
    words.addAll(host.image().environment());
    host.application().environment().forEach((key, value) -> words.add(key + "=" + value));
    // By its path, since PATH is now the image's.
    words.add(Tool.UNSHARE.locate().orElseThrow().toString());
    words.add("--root=" + host.root());
    words.add("--wd=" + Path.of("/").resolve(host.image().workingFolder()));
    words.addAll(List.of("--setgid=" + user.gid(), "--setuid=" + user.uid(), "--"));
    return words;
  }
}
