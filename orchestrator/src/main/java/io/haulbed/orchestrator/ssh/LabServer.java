package io.haulbed.orchestrator.ssh;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.shell.LabAccess;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.KeyPair;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.common.session.Session;
import org.apache.sshd.common.session.SessionListener;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.core.CoreModuleProperties;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.auth.pubkey.UserAuthPublicKeyFactory;
import org.apache.sshd.server.channel.ChannelSessionFactory;
import org.apache.sshd.server.forward.RejectAllForwardingFilter;

/** An SSH server that offers a lab's nodes and its shell, and nothing else. */
public final class LabServer implements AutoCloseable {
  private static final String KEEPALIVE = "keepalive@openssh.com";
  private static final int PROBES_PER_TIMEOUT = 3;

  private final SshServer server = SshServer.setUpDefaultServer();

  /**
   * Starts to listen.
   *
   * @param peerTimeout the silence after which a peer counts as dead
   */
  public LabServer(
      LabAccess lab,
      InetSocketAddress address,
      KeyPair hostKey,
      AuthorizedKeys keys,
      Duration peerTimeout,
      Consumer<String> log) {
    Logins logins = new Logins(keys, log);
    server.setHost(address.getAddress().getHostAddress());
    server.setPort(address.getPort());
    server.setKeyPairProvider(KeyPairProvider.wrap(hostKey));
    server.setUserAuthFactories(List.of(UserAuthPublicKeyFactory.INSTANCE));
    server.setPublickeyAuthenticator(logins);
    server.addSessionListener(logins);
    server.setChannelFactories(List.of(ChannelSessionFactory.INSTANCE));
    server.setForwardingFilter(RejectAllForwardingFilter.INSTANCE);
    server.setShellFactory(channel -> new Visit(lab, null, log));
    server.setCommandFactory((channel, command) -> new Visit(lab, command, log));
    CoreModuleProperties.AUTH_TIMEOUT.set(server, Duration.ofMinutes(1));
    // A user may be idle for any time, so long as their client answers the probes.
    CoreModuleProperties.IDLE_TIMEOUT.set(server, Duration.ZERO);
    server.addSessionListener(
        new SessionListener() {
          @Override
          public void sessionEvent(Session session, Event event) {
            if (event == Event.Authenticated) {
              // Only now, since a user may take long over a fingerprint or a passphrase.
              watch(session, peerTimeout, log);
            }
          }
        });
    try {
      server.start();
    } catch (IOException e) {
      throw new LabException(
          "cannot listen on "
              + server.getHost()
              + " port "
              + address.getPort()
              + ": "
              + e.getMessage(),
          e);
    }
  }

  /** The one that the system chose, if it was given as 0. */
  public int port() {
    return server.getPort();
  }

  /** Probes the peer until the session ends, and ends it if the answers do. */
  private static void watch(Session session, Duration timeout, Consumer<String> log) {
    CompletableFuture<String> closed = new CompletableFuture<>();
    session.addCloseFutureListener(future -> closed.complete("closed"));
    AtomicInteger unanswered = new AtomicInteger();
    Threads.start(
        "keepalive",
        () -> {
          while (!Waiting.completes(closed, timeout.dividedBy(PROBES_PER_TIMEOUT))) {
            if (unanswered.getAndIncrement() >= PROBES_PER_TIMEOUT || !probe(session, unanswered)) {
              log.accept("lost " + Logins.describe(session) + ": the peer does not answer");
              session.close(true);
            }
          }
        });
  }

  private static boolean probe(Session session, AtomicInteger unanswered) {
    Buffer request = session.createBuffer(SshConstants.SSH_MSG_GLOBAL_REQUEST);
    request.putString(KEEPALIVE);
    request.putBoolean(true);
    try {
      session.request(request, KEEPALIVE, (reply, buffer) -> unanswered.set(0));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Ends every session, with its programs. */
  @Override
  public void close() throws IOException {
    server.stop(true);
  }
}
