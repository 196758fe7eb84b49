package io.haulbed.orchestrator.remote;

import static java.util.Objects.requireNonNullElse;

import com.jcraft.jsch.JSch;
import com.jcraft.jsch.JSchChangedHostKeyException;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.JSchUnknownHostKeyException;
import com.jcraft.jsch.Session;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** An SSH session, with those of the jump hosts that it passes through. */
final class Login implements AutoCloseable {
  private static final int MOST_JUMPS = 8;

  /** JSch's lists of algorithms, and the settings that narrow them. */
  private static final Map<String, String> ALGORITHMS =
      Map.of(
          "kex", "kexalgorithms",
          "server_host_key", "hostkeyalgorithms",
          "cipher.c2s", "ciphers",
          "cipher.s2c", "ciphers",
          "mac.c2s", "macs",
          "mac.s2c", "macs",
          "PubkeyAcceptedAlgorithms", "pubkeyacceptedalgorithms");

  private final List<Session> sessions = new ArrayList<>();

  Login(Destination destination) {
    List<SshConfig> route = route(destination, 0);
    try {
      route.forEach(hop -> sessions.add(connect(hop)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  Session session() {
    return sessions.get(sessions.size() - 1);
  }

  @Override
  public void close() {
    for (int i = sessions.size() - 1; i >= 0; i--) {
      sessions.get(i).disconnect();
    }
  }

  /** As in OpenSSH, only the first of several jump hosts may have jump hosts of its own. */
  private static List<SshConfig> route(Destination destination, int depth) {
    if (depth > MOST_JUMPS) {
      throw new InvalidInputException(
          "ProxyJump in your SSH config leads in a circle through " + destination.host());
    }
    SshConfig config = SshConfig.of(destination, System.getenv());
    List<SshConfig> route = new ArrayList<>();
    for (Destination jump : config.jumps()) {
      route.addAll(
          route.isEmpty() ? route(jump, depth + 1) : List.of(SshConfig.of(jump, System.getenv())));
    }
    route.add(config);
    return route;
  }

  private Session connect(SshConfig config) {
    Keys keys = new Keys(config);
    JSch jsch = new JSch();
    Session session = null;
    try {
      jsch.setKnownHosts(KnownHosts.of(config.knownHostsFiles()));
      session = jsch.getSession(config.user(), config.hostName(), config.port());
      session.setIdentityRepository(keys);
      configure(session, config);
      OptionalInt tunnel =
          sessions.isEmpty()
              ? OptionalInt.empty()
              : OptionalInt.of(
                  session().setPortForwardingL("127.0.0.1", 0, config.hostName(), config.port()));
      session.setSocketFactory(new Sockets(config, tunnel));
      session.connect((int) config.connectTimeout().toMillis());
      if (tunnel.isPresent()) {
        session().delPortForwardingL("127.0.0.1", tunnel.getAsInt());
      }
      return session;
    } catch (JSchException e) {
      String shown =
          session == null || session.getHostKey() == null
              ? ""
              : session.getHostKey().getType() + " " + session.getHostKey().getFingerPrint(jsch);
      throw new LabException(explain(e, config, keys, shown), e);
    }
  }

  private static void configure(Session session, SshConfig config) throws JSchException {
    session.setDaemonThread(true);
    session.setHostKeyAlias(config.keyName());
    session.setConfig("StrictHostKeyChecking", "yes");
    session.setConfig("PreferredAuthentications", "publickey");
    session.setServerAliveInterval((int) config.aliveInterval().toMillis());
    session.setServerAliveCountMax(config.aliveCount());
    ALGORITHMS.forEach(
        (list, setting) -> {
          List<String> names = new ArrayList<>(List.of(JSch.getConfig(list).split(",", -1)));
          // A host with a certificate shows its plain key too, and that is what is checked.
          names.removeIf(name -> name.contains("-cert-"));
          config.value(setting).ifPresent(only -> names.retainAll(List.of(only.split(",", -1))));
          session.setConfig(list, String.join(",", names));
        });
  }

  private static String explain(JSchException e, SshConfig config, Keys keys, String shown) {
    String name = config.keyName();
    String target = ShellWords.line(config.destination().arguments());
    String file = config.knownHostsFiles().stream().findFirst().map(Path::toString).orElse("");
    if (e instanceof JSchUnknownHostKeyException) {
      return ("the host key of %s is unknown or revoked: %s\nCompare it with the machine's own,"
              + " and accept it into %s by logging in once with `ssh %s`.")
          .formatted(name, shown, file, target);
    }
    if (e instanceof JSchChangedHostKeyException) {
      return ("the host key of %s has changed, so this may be another machine: %s\nIf its"
              + " administrator confirms the new key, remove the old one with `%s`, and log in"
              + " once with `ssh %s`.")
          .formatted(
              name, shown, ShellWords.line(List.of("ssh-keygen", "-R", name, "-f", file)), target);
    }
    String message = String.valueOf(e.getMessage());
    if (message.startsWith("Auth ") || message.contains("authentication failures")) {
      return "%s accepts none of your keys for the user %s (%s)\nInstall one with `ssh-copy-id %s`."
          .formatted(name, config.user(), keys.describe(), config.user() + "@" + config.hostName());
    }
    Throwable cause = requireNonNullElse(e.getCause(), e);
    return "cannot connect to %s, port %d: %s"
        .formatted(
            config.hostName(),
            config.port(),
            cause instanceof UnknownHostException ? "there is no such host" : cause.getMessage());
  }
}
