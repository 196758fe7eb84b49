package io.haulbed.orchestrator.remote;

import com.jcraft.jsch.SocketFactory;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Opens a session's socket, and closes it when a write is stuck. JSch's keep-alive cannot see a
 * peer that dies during an upload, because it waits for its turn to write.
 */
final class Sockets implements SocketFactory {
  private final SshConfig config;
  private final OptionalInt tunnel;

  /** A tunnel is a port on loopback that leads to the host. */
  Sockets(SshConfig config, OptionalInt tunnel) {
    this.config = config;
    this.tunnel = tunnel;
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    if (tunnel.isPresent()) {
      return new Socket(InetAddress.getLoopbackAddress(), tunnel.getAsInt());
    }
    String family = config.value("addressfamily").orElse("any");
    IOException failure = new UnknownHostException(host);
    for (InetAddress address : InetAddress.getAllByName(host)) {
      if (family.equals(address instanceof Inet4Address ? "inet6" : "inet")) {
        continue;
      }
      Socket socket = new Socket();
      try {
        socket.connect(
            new InetSocketAddress(address, port), (int) config.connectTimeout().toMillis());
        return socket;
      } catch (IOException e) {
        socket.close();
        failure = e;
      }
    }
    throw failure;
  }

  @Override
  public InputStream getInputStream(Socket socket) throws IOException {
    return socket.getInputStream();
  }

  @Override
  public OutputStream getOutputStream(Socket socket) throws IOException {
    long limit = config.aliveInterval().toMillis() * (config.aliveCount() + 1);
    return new FilterOutputStream(socket.getOutputStream()) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        CompletableFuture<Boolean> written = new CompletableFuture<>();
        var unused =
            written.orTimeout(limit, TimeUnit.MILLISECONDS).exceptionally(late -> abort(socket));
        try {
          out.write(bytes, offset, length);
        } finally {
          written.complete(true);
        }
      }
    };
  }

  private static boolean abort(Socket socket) {
    try {
      socket.close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
