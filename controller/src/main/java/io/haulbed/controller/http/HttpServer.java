package io.haulbed.controller.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import io.haulbed.openflow.Endpoint;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves one connection's requests, each after the one before it is answered. */
public final class HttpServer extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);

  /** The port after OpenFlow's is telemetry's. */
  private static final int PORT_OFFSET = 2;

  private static final int LONGEST_BODY = 4 << 20;
  private static final int REHEARSALS = 30;

  private final Api api;
  private CompletableFuture<?> answered = CompletableFuture.completedFuture(null);

  private HttpServer(Api api) {
    this.api = api;
  }

  /** Listens two ports above the bound OpenFlow address. */
  public static void start(Endpoint endpoint, InetSocketAddress openFlow, Api api)
      throws IOException {
    if (openFlow.getPort() + PORT_OFFSET > 0xffff) {
      throw new IOException("the HTTP interface needs the port two above the controller's");
    }
    endpoint.serve(
        new InetSocketAddress(openFlow.getAddress(), openFlow.getPort() + PORT_OFFSET),
        channel -> attach(channel, api));
  }

  /**
   * Serves the interface's rehearsal with no socket. After each request the network gets a turn.
   */
  public static void rehearse(Api api, Runnable network) {
    EmbeddedChannel channel = new EmbeddedChannel();
    attach(channel, api);
    for (int round = 0; round < REHEARSALS; round++) {
      for (Api.Request request : api.rehearsal()) {
        String head =
            request.method()
                + " /"
                + String.join("/", request.path())
                + " HTTP/1.1\r\nContent-Length: "
                + request.text().length();
        channel.writeInbound(Unpooled.copiedBuffer(head + "\r\n\r\n" + request.text(), UTF_8));
        network.run();
        channel.releaseOutbound();
      }
    }
  }

  static void attach(Channel channel, Api api) {
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(),
            new HttpServerKeepAliveHandler(),
            new HttpObjectAggregator(LONGEST_BODY),
            new HttpServer(api));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches exceptionCaught.
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
    boolean isHttp = message.decoderResult().isSuccess();
    String path = Splitter.on('?').splitToList(message.uri()).get(0);
    Api.Request request =
        new Api.Request(
            message.method().name(),
            Splitter.on('/').omitEmptyStrings().splitToList(path),
            message.content().toString(UTF_8));
    answered =
        answered
            .thenCompose(
                earlier ->
                    isHttp
                        ? api.answer(request)
                        : CompletableFuture.<Api.Reply>failedFuture(
                            new Refusal(400, null, "this is not HTTP")))
            .exceptionally(HttpServer::replyTo)
            .thenAccept(
                reply -> context.writeAndFlush(response(reply, isHttp), context.voidPromise()));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for it.
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("an HTTP connection failed: {}", cause.toString());
    context.close();
  }

  private static Api.Reply replyTo(Throwable failure) {
    if (Throwables.getRootCause(failure) instanceof Refusal refusal) {
      return refusal.reply();
    }
    LOG.error("a request failed", failure);
    return new Refusal(500, null, "the controller failed; see its log").reply();
  }

  private static FullHttpResponse response(Api.Reply reply, boolean keepOpen) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(reply.status()), Unpooled.buffer());
    if (reply.json() != null) {
      try {
        response.content().writeBytes(JSON.std.asBytes(reply.json())).writeByte('\n');
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      response.headers().set(HttpHeaderNames.CONTENT_TYPE, HttpHeaderValues.APPLICATION_JSON);
    }
    HttpUtil.setContentLength(response, response.content().readableBytes());
    HttpUtil.setKeepAlive(response, keepOpen);
    return response;
  }
}
