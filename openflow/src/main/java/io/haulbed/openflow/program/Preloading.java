package io.haulbed.openflow.program;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Timeouts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URISyntaxException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortDesc;

/** Loads classes that a program needs beside real switches, for {@code bin/class-archive}. */
public final class Preloading {
  private static final byte[] HELLO = HexFormat.of().parseHex("0400000800000001");

  private Preloading() {}

  /** Listens on the loopback address, begins a handshake there, and dials a local socket. */
  public static void sockets(Path scratch) throws IOException {
    try (Endpoint endpoint = new Endpoint(Timeouts.DEFAULT)) {
      endpoint.keepConnected(
          UnixDomainSocketAddress.of(scratch.resolve("absent")), Duration.ofSeconds(1), new Deaf());
      InetSocketAddress bound =
          endpoint.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), new Deaf());
      try (Socket socket = new Socket(bound.getAddress(), bound.getPort())) {
        socket.getOutputStream().write(HELLO);
        socket.shutdownOutput();
        var unused = socket.getInputStream().readAllBytes();
      }
    }
  }

  /** Loads, and does not initialise, everything in a program's jar and in this one. */
  public static void ownClasses(Class<?> main)
      throws IOException, ClassNotFoundException, URISyntaxException {
    for (Class<?> member : List.of(main, Preloading.class)) {
      Path jar = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          String name = entry.getName().replace('/', '.');
          if (name.endsWith(".class")) {
            Class.forName(name.replaceFirst("\\.class$", ""), false, main.getClassLoader());
          }
        }
      }
    }
  }

  /** No handshake gets far enough for it to hear anything. */
  private static final class Deaf implements ConnectionListener {
    @Override
    public void connected(Connection connection, List<OFPortDesc> ports) {}

    @Override
    public void received(Connection connection, OFMessage message) {}

    @Override
    public void disconnected(Connection connection, String reason) {}
  }
}
