package io.haulbed.orchestrator.ssh;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.Problem;
import java.net.InetSocketAddress;
import java.security.PublicKey;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.sshd.common.AttributeRepository;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.session.Session;
import org.apache.sshd.common.session.SessionListener;
import org.apache.sshd.server.auth.pubkey.PublickeyAuthenticator;
import org.apache.sshd.server.session.ServerSession;

/** Decides who logs in, and logs it. */
final class Logins implements PublickeyAuthenticator, SessionListener {
  private static final AttributeRepository.AttributeKey<AuthorizedKeys.Key> KEY =
      new AttributeRepository.AttributeKey<>();

  private final AuthorizedKeys keys;
  private final Consumer<String> log;

  Logins(AuthorizedKeys keys, Consumer<String> log) {
    this.keys = keys;
    this.log = log;
  }

  static AuthorizedKeys.Key keyOf(Session session) {
    return session.getAttribute(KEY);
  }

  static String describe(Session session) {
    InetSocketAddress peer = (InetSocketAddress) session.getIoSession().getRemoteAddress();
    return Problem.quote(requireNonNullElse(session.getUsername(), "")) + " from " + address(peer);
  }

  private static String address(InetSocketAddress peer) {
    return peer.getHostString() + " port " + peer.getPort();
  }

  /** A yes is no login yet: the library then checks that the client has the private key. */
  @Override
  public boolean authenticate(String user, PublicKey offered, ServerSession session) {
    Optional<AuthorizedKeys.Key> key = keys.find(offered);
    key.ifPresentOrElse(
        known -> session.setAttribute(KEY, known),
        () ->
            log.accept(
                "refused "
                    + Problem.quote(user)
                    + " from "
                    + address((InetSocketAddress) session.getClientAddress())
                    + ": key "
                    + KeyUtils.getFingerPrint(offered)
                    + " is not authorized"));
    return key.isPresent();
  }

  @Override
  public void sessionEvent(Session session, Event event) {
    if (event == Event.Authenticated) {
      AuthorizedKeys.Key key = keyOf(session);
      log.accept(
          "login "
              + describe(session)
              + ": key "
              + KeyUtils.getFingerPrint(key.key())
              + " ("
              + key.owner()
              + ")");
    }
  }

  @Override
  public void sessionException(Session session, Throwable cause) {
    log.accept("lost " + describe(session) + ": " + cause.getMessage());
  }

  @Override
  public void sessionClosed(Session session) {
    log.accept((session.isAuthenticated() ? "logout " : "no login by ") + describe(session));
  }
}
