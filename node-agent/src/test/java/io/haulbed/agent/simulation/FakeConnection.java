package io.haulbed.agent.simulation;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;

/** A connection to a fake switch. Like TCP, it keeps order, and under loss it stalls. */
public final class FakeConnection implements Connection {
  /** The switch's end of it. */
  public interface Datapath {
    long dpid();

    void carryOut(OFMessage message);

    OFStatsReply answer(OFStatsRequest<?> request);
  }

  /** Everything that has been sent to the switch. */
  public final List<OFMessage> sent = new ArrayList<>();

  private final Datapath node;
  private final ConnectionListener listener;
  private final VirtualTime time;
  private final Duration latency;
  private final Queue<Runnable> arrived = new ArrayDeque<>();
  private final Queue<CompletableFuture<?>> pending = new ArrayDeque<>();
  private boolean stalled;
  private boolean closed;

  public FakeConnection(
      Datapath node, ConnectionListener listener, VirtualTime time, Duration latency) {
    this.node = node;
    this.listener = listener;
    this.time = time;
    this.latency = latency;
  }

  public boolean isWorking() {
    return !closed && !stalled;
  }

  public boolean isClosed() {
    return closed;
  }

  public void stall() {
    stalled = true;
  }

  /** Delivers all that was held up, however out of date. */
  public void resume() {
    stalled = false;
    drain();
  }

  @Override
  public long dpid() {
    return node.dpid();
  }

  @Override
  public void send(OFMessage message) {
    sent.add(message);
    later(() -> node.carryOut(message));
  }

  @Override
  public boolean offer(OFMessage message) {
    send(message);
    return true;
  }

  @Override
  public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
    throw new AssertionError("not simulated: " + request);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
      OFStatsRequest<R> request) {
    return answer(() -> List.of((R) node.answer(request)));
  }

  @Override
  public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
    messages.forEach(this::send);
    return answer(() -> null);
  }

  @Override
  public void close(String reason) {
    if (!closed) {
      closed = true;
      listener.disconnected(this, reason);
      pending.forEach(future -> future.completeExceptionally(new ClosedChannelException()));
    }
  }

  public void report(OFMessage message) {
    later(() -> listener.received(this, message));
  }

  private <T> CompletableFuture<T> answer(Supplier<T> reply) {
    if (closed) {
      return CompletableFuture.failedFuture(new ClosedChannelException());
    }
    CompletableFuture<T> future = new CompletableFuture<>();
    pending.add(future);
    later(
        () -> {
          T value = reply.get();
          later(
              () -> {
                pending.remove();
                future.complete(value);
              });
        });
    return future;
  }

  private void later(Runnable task) {
    time.after(
        latency,
        () -> {
          arrived.add(task);
          drain();
        });
  }

  private void drain() {
    while (isWorking() && !arrived.isEmpty()) {
      arrived.remove().run();
    }
  }
}
