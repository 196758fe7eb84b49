package io.haulbed.openflow.telemetry;

import java.net.InetSocketAddress;
import java.util.List;

/** The other end of a telemetry connection. Call it on the endpoint's thread only. */
public interface Peer {
  void send(List<? extends Message> messages);

  /** No message is passed on after this. Closing twice does no harm. */
  void close(String reason);

  /** Hears of connections, on the endpoint's thread. */
  interface Listener {
    void opened(Peer peer);

    void received(Peer peer, Message message);

    /** Also called, without {@link #opened}, when dialling fails. */
    void closed(Peer peer, String reason);
  }

  /** Where agents report to a controller that listens for switches at the given address. */
  static InetSocketAddress addressBeside(InetSocketAddress openFlow) {
    if (openFlow.getPort() == 0xffff) {
      throw new IllegalArgumentException("telemetry needs the port after the controller's, 65535");
    }
    return new InetSocketAddress(openFlow.getAddress(), openFlow.getPort() + 1);
  }
}
