package io.haulbed.openflow;

import io.netty.channel.Channel;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsReplyFlags;
import org.projectfloodlight.openflow.protocol.OFType;

/** Numbers outgoing messages, and matches replies and errors to the requests that await them. */
final class Transactions {
  /** Each part holds up to 64 kB; this is room for half a million rules. */
  private static final int MOST_PARTS = 1024;

  private static final Map<OFType, OFType> REPLY_TYPES = replyTypes();

  /** A request, with the messages sent just before it whose errors it also answers for. */
  private static final class Pending {
    final long firstId;
    final OFType requestType;
    final long sentNanos;
    final List<OFMessage> parts = new ArrayList<>(1);
    final CompletableFuture<List<OFMessage>> result = new CompletableFuture<>();

    Pending(long firstId, OFType requestType, long sentNanos) {
      this.firstId = firstId;
      this.requestType = requestType;
      this.sentNanos = sentNanos;
    }
  }

  private final Channel channel;
  private final Duration patience;
  private final NavigableMap<Long, Pending> pending = new TreeMap<>();

  /** Counts in 64 bits, so that IDs stay ordered when the 32 bits on the wire wrap. */
  private long lastId;

  /** All requests have the same patience, so one timer for the oldest serves them all. */
  private @Nullable ScheduledFuture<?> timer;

  Transactions(Channel channel, Duration patience) {
    this.channel = channel;
    this.patience = patience;
  }

  long nextId() {
    return ++lastId;
  }

  /** Awaits the reply to request {@code id}; an error about {@code firstId..id} fails it. */
  CompletableFuture<List<OFMessage>> expect(long firstId, long id, OFType requestType) {
    Pending request = new Pending(firstId, requestType, now());
    pending.put(id, request);
    if (timer == null) {
      expireAfter(patience.toNanos());
    }
    return request.result;
  }

  /** Returns whether the message was the reply to a request, or a part of one. */
  boolean answer(OFMessage reply) {
    long id = widen(reply.getXid());
    Pending request = pending.get(id);
    if (request == null || REPLY_TYPES.get(request.requestType) != reply.getType()) {
      return false;
    }
    request.parts.add(reply);
    if (!(reply instanceof OFStatsReply part
        && part.getFlags().contains(OFStatsReplyFlags.REPLY_MORE))) {
      pending.remove(id);

      request.result.complete(request.parts);
    } else if (request.parts.size() >= MOST_PARTS) {
      fail(id, new IOException("a multipart reply has over " + MOST_PARTS + " parts"));
    }
    return true;
  }

  void refuse(OFErrorMsg error) {
    long id = widen(error.getXid());
    Map.Entry<Long, Pending> next = pending.ceilingEntry(id);
    if (next != null && next.getValue().firstId <= id) {
      fail(next.getKey(), new RefusedException(error));
    }
  }

  void failAll() {
    if (timer != null) {
      timer.cancel(false);
    }
    for (long id : List.copyOf(pending.keySet())) {
      fail(id, new ClosedChannelException());
    }
  }

  private void expireAfter(long nanos) {
    timer = channel.eventLoop().schedule(this::expire, nanos, TimeUnit.NANOSECONDS);
  }

  private void expire() {
    while (!pending.isEmpty()) {
      Pending oldest = pending.firstEntry().getValue();
      long left = patience.toNanos() - (now() - oldest.sentNanos);
      if (left > 0) {
        expireAfter(left);
        return;
      }
      fail(
          pending.firstKey(),
          new TimeoutException(
              "no answer to " + oldest.requestType + " in " + patience.toMillis() + " ms"));
    }
    timer = null;
  }

  private long now() {
    return channel.eventLoop().ticker().nanoTime();
  }

  private static Map<OFType, OFType> replyTypes() {
    Map<OFType, OFType> replies = new EnumMap<>(OFType.class);
    for (OFType type : OFType.values()) {
      replies.put(type, OFType.valueOf(type.name().replace("_REQUEST", "_REPLY")));
    }
    return replies;
  }

  private void fail(long id, Exception cause) {
    Pending request = pending.remove(id);
    if (request != null) {

      request.result.completeExceptionally(cause);
    }
  }

  private long widen(long xid) {
    return lastId - ((lastId - xid) & 0xffffffffL);
  }
}
