package io.haulbed.openflow;

import io.haulbed.openflow.telemetry.Peer;
import io.haulbed.openflow.telemetry.PeerHandler;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Accepts connections from switches, or dials switches that listen. One thread serves them all, so
 * a listener needs no locks and must not block.
 */
public final class Endpoint implements Scheduler, AutoCloseable {
  /** A whole lab's switches connect at the same moment. */
  private static final int BACKLOG = 4096;

  /** A fresh attempt is quicker than the kernel's ever longer pauses between SYNs. */
  private static final int DIAL_TIMEOUT_MILLIS = 3000;

  private final EventLoopGroup thread =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("openflow"), NioIoHandler.newFactory());
  private final Timeouts timeouts;

  public Endpoint(Timeouts timeouts) {
    this.timeouts = timeouts;
  }

  /** Binds the address and returns it, with the port filled in if it was 0. */
  public InetSocketAddress listen(InetSocketAddress address, ConnectionListener listener)
      throws IOException {
    return accept(address, sessions(new OnePerDatapath(listener)));
  }

  /** Accepts agents' telemetry connections; otherwise like {@link #listen}. */
  public InetSocketAddress listenForPeers(InetSocketAddress address, Peer.Listener listener)
      throws IOException {
    return accept(address, initializer(channel -> PeerHandler.attach(channel, listener)));
  }

  /** Accepts connections of any other protocol, whose handlers then share the one thread. */
  public InetSocketAddress serve(InetSocketAddress address, Consumer<Channel> attach)
      throws IOException {
    return accept(address, initializer(attach));
  }

  /** Dials a telemetry connection once. */
  public void dialPeer(SocketChannel socket, InetSocketAddress address, Peer.Listener listener) {
    dial(socket, address, channel -> PeerHandler.attach(channel, listener));
  }

  /**
   * Dials a connection of any other protocol once. The socket may belong to any network namespace.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The handlers hear of either outcome.
  public void dial(SocketChannel socket, InetSocketAddress address, Consumer<Channel> attach) {
    ChannelFactory<Channel> wrapper = () -> new NioSocketChannel(socket);
    new Bootstrap()
        .group(thread)
        .channelFactory(wrapper)
        .option(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, DIAL_TIMEOUT_MILLIS)
        .handler(initializer(attach))
        .connect(address);
  }

  private InetSocketAddress accept(InetSocketAddress address, ChannelInitializer<Channel> handler)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(thread)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(handler)
            .bind(address)
            .awaitUninterruptibly();
    requireBound(bound, address);
    return (InetSocketAddress) bound.channel().localAddress();
  }

  /**
   * Dials a switch once. The future tells whether TCP connected; the listener hears of the switch
   * after the handshake.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The listener passes the outcome on.
  public CompletableFuture<Void> connect(InetSocketAddress address, ConnectionListener listener) {
    CompletableFuture<Void> connected = new CompletableFuture<>();
    new Bootstrap()
        .group(thread)
        .channel(NioSocketChannel.class)
        .option(ChannelOption.TCP_NODELAY, true)
        .handler(sessions(listener))
        .connect(address)
        .addListener(
            attempt -> {
              if (attempt.isSuccess()) {
                connected.complete(null);
              } else {
                connected.completeExceptionally(attempt.cause());
              }
            });
    return connected;
  }

  /** Dials a switch's local socket, and again after a pause whenever that fails or it closes. */
  @SuppressWarnings("FutureReturnValueIgnored") // Either outcome leads to the next attempt.
  public void keepConnected(
      UnixDomainSocketAddress socket, Duration pause, ConnectionListener listener) {
    Runnable redial = () -> after(pause, () -> keepConnected(socket, pause, listener));
    ChannelFuture attempt =
        new Bootstrap()
            .group(thread)
            .channel(NioDomainSocketChannel.class)
            .handler(sessions(listener))
            .connect(socket);
    attempt.addListener(
        outcome -> {
          if (outcome.isSuccess()) {
            attempt.channel().closeFuture().addListener(closed -> redial.run());
          } else {
            redial.run();
          }
        });
  }

  /** Binds a UDP address and returns it, with the port filled in if it was 0. */
  public InetSocketAddress respond(InetSocketAddress address, DatagramResponder responder)
      throws IOException {
    ChannelFuture bound =
        new Bootstrap()
            .group(thread)
            .channel(NioDatagramChannel.class)
            .handler(new DatagramHandler(responder))
            .bind(address)
            .awaitUninterruptibly();
    requireBound(bound, address);
    return (InetSocketAddress) bound.channel().localAddress();
  }

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  /** May be called from any thread. Does nothing once the endpoint is closing. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
  public void after(Duration delay, Runnable task) {
    if (thread.isShuttingDown()) {
      return;
    }
    thread.schedule(
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            LoggerFactory.getLogger(Endpoint.class).error("a scheduled task failed", e);
          }
        },
        delay.toNanos(),
        TimeUnit.NANOSECONDS);
  }

  /** Blocks until the endpoint has been closed. */
  public void awaitClosed() throws InterruptedException {
    thread.terminationFuture().await();
  }

  @Override
  public void close() {
    thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private static void requireBound(ChannelFuture bound, InetSocketAddress address)
      throws IOException {
    if (!bound.isSuccess()) {
      throw new IOException(
          "cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + ": "
              + bound.cause().getMessage(),
          bound.cause());
    }
  }

  private ChannelInitializer<Channel> sessions(ConnectionListener listener) {
    return initializer(channel -> Session.attach(channel, listener, timeouts));
  }

  private static ChannelInitializer<Channel> initializer(Consumer<Channel> attach) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        attach.accept(channel);
      }
    };
  }
}
