package io.haulbed.orchestrator.labtests;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * An SSH server and OpenSSH clients, in a network that has only loopback, with keys of their own.
 */
public final class SshSite implements AutoCloseable {
  private final Path folder;
  private final Process server;

  public SshSite(String lab, Path folder, String... options) throws IOException {
    this.folder = folder;
    Labs.shell(
            "cd \"$1\" && for key in ann eve; do ssh-keygen -qt ed25519 -N '' -C $key -f $key; done",
            folder.toString())
        .orThrow();
    List<String> command =
        new ArrayList<>(
            List.of("unshare", "--net", "sh", "-c", "ip link set dev lo up && exec \"$@\"", "sh"));
    command.addAll(Labs.HAULBED.launcher());
    command.addAll(
        List.of(
            "ssh-server",
            lab,
            "--port=2222",
            "--authorized-keys=ann.pub",
            "--host-key=host",
            "--log=log"));
    command.addAll(List.of(options));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("XDG_STATE_HOME", folder.toString());
    // A node's shell must not read the start-up files of whoever runs the tests.
    builder.environment().put("HOME", folder.toString());
    server = builder.redirectError(folder.resolve("progress.txt").toFile()).start();
    Labs.awaitProgress(folder, "listening on");
    Files.writeString(
        folder.resolve("known_hosts"),
        "[127.0.0.1]:2222 "
            + Labs.shell("ssh-keygen -yf \"$1\"", folder.resolve("host").toString()).orThrow());
    Files.writeString(
        folder.resolve("config"),
        """
        HostName 127.0.0.1
        Port 2222
        BatchMode yes
        IdentitiesOnly yes
        IdentityAgent none
        UserKnownHostsFile known_hosts
        GlobalKnownHostsFile /dev/null
        StrictHostKeyChecking yes
        """);
  }

  public Process server() {
    return server;
  }

  /** The words of a client with a key, for {@link #folder}. */
  List<String> client(String key, String... arguments) {
    return Commands.join(
        List.of(
            "nsenter", "--net", "--target", "" + server.pid(), "ssh", "-F", "config", "-i", key),
        List.of(arguments));
  }

  public Process start(String key, String... arguments) throws IOException {
    return new ProcessBuilder(client(key, arguments)).directory(folder.toFile()).start();
  }

  /** Logs in with the authorized key. */
  Output ssh(String input, String... arguments) throws IOException {
    return Labs.feed(start("ann", arguments), input);
  }

  String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  @Override
  public void close() {
    server.destroy();
    server.onExit().join();
  }
}
