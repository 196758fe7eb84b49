package io.haulbed.agent.telemetry;

import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.telemetry.Peer;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;

/** The way to the controller. */
public interface Dialer {
  /** Fails if no socket can be had; otherwise the listener hears how the attempt goes. */
  CompletableFuture<Void> dial(Peer.Listener listener);

  /** Dials from the worker's network namespace. */
  static Dialer of(Endpoint endpoint, Worker worker, InetSocketAddress controller) {
    return listener ->
        worker
            .run(() -> SocketChannel.open(StandardProtocolFamily.INET))
            .thenAccept(socket -> endpoint.dialPeer(socket, controller, listener));
  }
}
