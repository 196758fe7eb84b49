package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** The Unix sockets at which the lab stands in for switches' drivers. */
final class NodeSockets {
  private NodeSockets() {}

  /** Each key has its node's name attached. */
  static Selector listen(
      Holder holder, List<PlannedSwitch> nodes, Function<PlannedSwitch, Optional<Path>> socketOf) {
    try {
      Selector selector = Selector.open();
      for (PlannedSwitch node : nodes) {
        Optional<Path> socket = socketOf.apply(node);
        if (socket.isPresent()) {
          ServerSocketChannel.open(StandardProtocolFamily.UNIX)
              .bind(UnixDomainSocketAddress.of(holder.outside(socket.get())))
              .configureBlocking(false)
              .register(selector, SelectionKey.OP_ACCEPT, node.name());
        }
      }
      return selector;
    } catch (IOException e) {
      throw new LabException("cannot open the drivers' sockets: " + e.getMessage(), e);
    }
  }

  /** Returns once the condition holds and the selector is woken, with all its sockets closed. */
  static void serve(Selector selector, BooleanSupplier closed, Consumer<SelectionKey> answer) {
    try (selector) {
      while (!closed.getAsBoolean()) {
        selector.select(answer);
      }
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
