package io.haulbed.controller.mode.softmow.protocol;

import java.util.concurrent.CompletableFuture;

/** The other end of a connection. Messages arrive in the order that they were sent in. */
public interface TreePeer {
  /** The future fails with {@link Denied}, also if the connection ends. */
  CompletableFuture<TreeMessage> call(TreeMessage request);

  /** Sends a message whose answer nobody needs. */
  void tell(TreeMessage message);

  void close();

  /** Hears of one kind of connection. */
  interface Listener {
    default void opened(TreePeer peer) {}

    CompletableFuture<? extends TreeMessage> answer(TreePeer peer, TreeMessage request);

    default void closed(TreePeer peer) {}
  }
}
