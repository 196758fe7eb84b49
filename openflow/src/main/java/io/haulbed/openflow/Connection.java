package io.haulbed.openflow;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;

/**
 * A switch that has completed the handshake. Call it on the endpoint's thread only; futures
 * complete there too.
 *
 * <p>The connection gives each message its transaction ID. A future fails with {@link
 * RefusedException} if the switch answers with an error, with {@link TimeoutException} if it does
 * not answer, and with {@link ClosedChannelException} if the connection ends first.
 */
public interface Connection {
  /** Each costs memory and probes. The largest lab has fewer nodes than this. */
  int MOST_PORTS = 16_384;

  String TOO_MANY_PORTS = "it has over " + MOST_PORTS + " ports";

  long dpid();

  /** Sends a message that needs no answer. */
  void send(OFMessage message);

  /** Sends a message that may be lost, unless the switch is behind with reading. */
  boolean offer(OFMessage message);

  /** Sends a request that has one reply. */
  <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request);

  /** Sends a multipart request and gathers all parts of the reply. */
  <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(OFStatsRequest<R> request);

  /** Sends the messages and a barrier; succeeds once the switch has carried out all of them. */
  CompletableFuture<Void> apply(List<? extends OFMessage> messages);

  void close(String reason);
}
