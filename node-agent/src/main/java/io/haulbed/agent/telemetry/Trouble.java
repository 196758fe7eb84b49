package io.haulbed.agent.telemetry;

import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a fault that recurs with every attempt only once, until an attempt has succeeded. */
final class Trouble {
  private static final Logger LOG = LoggerFactory.getLogger(Trouble.class);

  private final String what;
  private boolean logged;

  Trouble(String what) {
    this.what = what;
  }

  void failed(Throwable cause) {
    failed(String.valueOf(cause instanceof CompletionException ? cause.getCause() : cause));
  }

  void failed(String reason) {
    if (!logged) {
      LOG.warn("{}: {}", what, reason);
    }
    logged = true;
  }

  void over() {
    logged = false;
  }
}
