package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.Request;
import io.haulbed.orchestrator.shell.LabAccess;
import io.haulbed.orchestrator.shell.Seat;
import io.haulbed.orchestrator.ssh.AuthorizedKeys;
import io.haulbed.orchestrator.ssh.HostKey;
import io.haulbed.orchestrator.ssh.LabServer;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ssh-server",
    description = "Serves a lab over SSH: `ssh NODE@` enters a node, and `ssh lab@` the lab shell.")
final class SshServerCommand implements Callable<Integer> {
  @Mixin LabArgument lab;

  @Option(names = "--port", required = true, paramLabel = "N", description = "0 takes a free one.")
  int port;

  @Option(
      names = "--authorized-keys",
      required = true,
      paramLabel = "FILE",
      description = "The public keys that may log in.")
  Path authorizedKeys;

  @Option(names = "--listen", paramLabel = "ADDRESS", description = "The default is 127.0.0.1.")
  String listen = "127.0.0.1";

  @Option(
      names = "--host-key",
      paramLabel = "FILE",
      description = "Made if missing. The default is ~/.local/state/haulbed/ssh-host-key.")
  @Nullable Path hostKey;

  @Option(
      names = "--log",
      paramLabel = "FILE",
      description = "Also appends logins and refusals to this file.")
  @Nullable Path logFile;

  @Option(
      names = "--peer-timeout",
      paramLabel = "TIME",
      description = "Drops a client that has not answered for this long. The default is 30s.")
  String peerTimeout = "30s";

  @Override
  public Integer call() throws IOException {
    InetSocketAddress address = address();
    Duration timeout = Origin.time(peerTimeout);
    if (timeout.toSeconds() < 1) {
      throw new InvalidInputException("--peer-timeout is at least 1s");
    }
    try (LabAccess access = LabAccess.named(lab.name);
        PrintStream file = openLog()) {
      Consumer<String> log =
          text -> {
            // A client chooses its user name, and must not forge a line with it.
            String line =
                Instant.now().truncatedTo(ChronoUnit.SECONDS)
                    + " "
                    + text.replaceAll("\\p{Cc}", "?");
            System.err.println(line);
            file.println(line);
          };
      AuthorizedKeys keys = new AuthorizedKeys(authorizedKeys, log);
      KeyPair key = HostKey.load(hostKey == null ? Seat.stateFile("ssh-host-key") : hostKey);
      access.ask(Request.of(Request.Kind.CLOCK));
      CompletableFuture<String> interruption = Signals.interruption();
      try (LabServer server = new LabServer(access, address, key, keys, timeout, log)) {
        System.err.println(
            access.isContained()
                ? "the lab is in a container: a node's shell is root there, and sees the container's files"
                : "warning: a node's shell "
                    + (Preflight.isRoot()
                        ? "is root on this server's files"
                        : "can read and change all your files, SSH keys included")
                    + ", because the lab is not in a container; for a class, bring it up with --container");
        System.err.println("host key: " + HostKey.fingerprint(key));
        System.err.println(
            "listening on "
                + listen
                + " port "
                + server.port()
                + "; log in as a node, or as `lab`");
        while (!Waiting.completes(interruption, Duration.ofMillis(200))) {
          if (!access.isRunning()) {
            log.accept("lab " + lab.name + " has ended");
            break;
          }
        }
      }
    }
    return ExitStatus.OK;
  }

  private InetSocketAddress address() {
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("--port is from 0 to 65535, not " + port);
    }
    try {
      return new InetSocketAddress(InetAddress.getByName(listen), port);
    } catch (UnknownHostException e) {
      throw new InvalidInputException("--listen " + listen + " is not an address");
    }
  }

  private PrintStream openLog() {
    try {
      return new PrintStream(
          logFile == null
              ? OutputStream.nullOutputStream()
              : new FileOutputStream(logFile.toFile(), true),
          true,
          UTF_8);
    } catch (FileNotFoundException e) {
      throw new InvalidInputException("cannot write " + e.getMessage());
    }
  }
}
