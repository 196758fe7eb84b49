package io.haulbed.openflow;

import static io.haulbed.openflow.Messages.FACTORY;

import io.netty.channel.Channel;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;

/** The sending half of a connection over a Netty channel. */
final class ChannelConnection implements Connection {
  static final String STOPPED_READING = "the switch has stopped reading";

  private final Channel channel;
  private final Outbox outbox;
  private final Transactions transactions;
  private final Consumer<String> onClose;
  private long dpid;
  private boolean closed;
  private boolean overflowed;

  ChannelConnection(Channel channel, Transactions transactions, Consumer<String> onClose) {
    this.channel = channel;
    this.outbox = new Outbox(channel);
    this.transactions = transactions;
    this.onClose = onClose;
  }

  void identify(long datapathId) {
    dpid = datapathId;
  }

  @Override
  public long dpid() {
    return dpid;
  }

  @Override
  public void send(OFMessage message) {
    write(message, transactions.nextId());
  }

  @Override
  public boolean offer(OFMessage message) {
    if (closed || outbox.isCongested()) {
      return false;
    }
    send(message);
    return true;
  }

  /** Packets are dropped before the outbox is full, so they alone would never fill it. */
  boolean isStuckFor(Duration time) {
    return outbox.isCongested() && outbox.nanosWithoutProgress() >= time.toNanos();
  }

  void reply(OFMessage request, OFMessage reply) {
    write(reply, request.getXid());
  }

  @Override
  @SuppressWarnings("unchecked") // Transactions has checked the reply's type against the request's.
  public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
    return exchange(List.of(), request).thenApply(parts -> (R) parts.get(0));
  }

  @Override
  @SuppressWarnings("unchecked") // The kind of multipart reply is checked part by part.
  public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
      OFStatsRequest<R> request) {
    return exchange(List.of(), request)
        .thenApply(
            parts -> {
              List<R> replies = new ArrayList<>();
              for (OFMessage part : parts) {
                if (((OFStatsReply) part).getStatsType() != request.getStatsType()) {
                  throw new IllegalStateException(
                      "the reply is not of type " + request.getStatsType());
                }
                replies.add((R) part);
              }
              return replies;
            });
  }

  @Override
  public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
    return exchange(messages, FACTORY.barrierRequest()).thenAccept(reply -> {});
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a failure to close.
  public void close(String reason) {
    if (closed) {
      return;
    }
    closed = true;
    outbox.flush();
    channel.close();
    onClose.accept(reason);
    transactions.failAll();
  }

  private CompletableFuture<List<OFMessage>> exchange(
      List<? extends OFMessage> before, OFMessage request) {
    if (closed) {
      return CompletableFuture.failedFuture(new ClosedChannelException());
    }
    long firstId = transactions.nextId();
    long id = firstId;
    for (OFMessage message : before) {
      write(message, id);
      id = transactions.nextId();
    }
    write(request, id);
    return transactions.expect(firstId, id, request.getType());
  }

  private void write(OFMessage message, long xid) {
    if (closed || overflowed) {
      return;
    }
    if (outbox.isFull()) {
      overflowed = true;
      // Closing at once would call the listener back in the middle of its own send.
      channel.eventLoop().execute(() -> close(STOPPED_READING));
    } else {
      outbox.add(message, xid);
    }
  }
}
