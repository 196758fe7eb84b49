package io.haulbed.orchestrator.lab.namespace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.wire.LostFrames;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Optional;

/** Gives each switch's agent a socket at which its link driver reports the retry limit. */
final class RetryDrivers implements AutoCloseable {
  private static final int LONGEST_LINE = 16;

  private final LostFrames lostFrames;
  private final Selector selector;
  private volatile boolean closed;

  RetryDrivers(Holder holder, Plan plan, LostFrames lostFrames) {
    this.lostFrames = lostFrames;
    selector = NodeSockets.listen(holder, plan.switches(), node -> Optional.of(socketOf(node)));
    Threads.start("retry-drivers", () -> NodeSockets.serve(selector, () -> closed, this::serve));
  }

  static Path socketOf(PlannedSwitch node) {
    return Holder.FOLDER.resolve("retries-" + Long.toHexString(node.datapathId()));
  }

  private void serve(SelectionKey key) {
    try {
      if (key.channel() instanceof ServerSocketChannel server) {
        SocketChannel agent = server.accept();
        if (agent != null) {
          agent.configureBlocking(false).register(selector, SelectionKey.OP_READ, key.attachment());
        }
        return;
      }
      SocketChannel agent = (SocketChannel) key.channel();
      ByteBuffer line = ByteBuffer.allocate(LONGEST_LINE);
      agent.read(line);
      String limit = UTF_8.decode(line.flip()).toString().strip();
      if (limit.matches("\\d{1,9}")) {
        lostFrames.listen(
            (String) key.attachment(),
            Integer.parseInt(limit),
            (port, first) -> tell(agent, port, first));
      } else {
        agent.close();
      }
    } catch (IOException agentIsGone) {
      key.cancel();
    }
  }

  private static void tell(SocketChannel agent, int port, long firstTryNanos) {
    try {
      agent.write(UTF_8.encode(port + " " + (System.nanoTime() - firstTryNanos) + "\n"));
    } catch (IOException agentIsGone) {
      // It was stopped, and will connect again when it is back.
    }
  }

  @Override
  public void close() {
    closed = true;
    selector.wakeup();
  }
}
