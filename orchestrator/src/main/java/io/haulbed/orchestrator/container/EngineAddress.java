package io.haulbed.orchestrator.container;

import io.haulbed.orchestrator.lab.LabException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the engine listens: at {@code DOCKER_HOST}, or else at the standard socket. */
record EngineAddress(String url) {
  private static final String UNIX = "unix://";
  private static final Pattern TCP = Pattern.compile("tcp://([^/]+):(\\d{1,5})/?");

  static EngineAddress configured() {
    String named = System.getenv().getOrDefault("DOCKER_HOST", "");
    return new EngineAddress(named.isEmpty() ? UNIX + "/var/run/docker.sock" : named);
  }

  /** Costs no more than a look at a file. */
  boolean isSurelyAbsent() {
    return url.startsWith(UNIX) && Files.notExists(Path.of(url.substring(UNIX.length())));
  }

  Connection connect() throws IOException {
    if (url.startsWith(UNIX)) {
      return new Connection(UnixDomainSocketAddress.of(url.substring(UNIX.length())));
    }
    Matcher tcp = TCP.matcher(url);
    if (!tcp.matches() || Integer.parseInt(tcp.group(2)) > 0xffff) {
      throw new LabException(
          "DOCKER_HOST is "
              + url
              + ", but it must be unix://PATH or tcp://HOST:PORT, of an engine that sees this"
              + " machine's files");
    }
    InetSocketAddress address = new InetSocketAddress(tcp.group(1), Integer.parseInt(tcp.group(2)));
    if (address.isUnresolved()) {
      throw new IOException("unknown host");
    }
    return new Connection(address);
  }

  /** The failure to reach the engine, with its remedy. */
  LabException unreachable(String reason) {
    if (reason.contains("Permission denied")) {
      return new LabException(
          "no permission to use the Docker engine at "
              + url
              + "\nJoin its group with `sudo usermod -aG docker $USER` and log in again, or use"
              + " sudo.");
    }
    return new LabException(
        "no Docker engine answers at "
            + url
            + " ("
            + reason
            + ")\nInstall one with `sudo apt-get install docker.io`, start it with `sudo systemctl"
            + " start docker`, or name its socket in DOCKER_HOST.");
  }
}
