package io.haulbed.controller.mode.softmow.protocol;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.LoggerFactory;

/** Why a request failed, with the HTTP status that a user would get for it. */
public final class Denied extends RuntimeException {
  public static final int UNKNOWN = 404;
  public static final int CONFLICT = 409;
  public static final int UNMET = 422;
  public static final int UNAVAILABLE = 503;
  private static final long serialVersionUID = 1;

  private final int status;

  public Denied(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  public static <T> CompletableFuture<T> unavailable(String reason) {
    return CompletableFuture.failedFuture(new Denied(UNAVAILABLE, reason));
  }

  /** What a future's failure means. Anything unforeseen is logged. */
  public static Denied of(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return of(failure.getCause());
    }
    if (failure instanceof Denied denied) {
      return denied;
    }
    if (failure instanceof RuntimeException) {
      LoggerFactory.getLogger(Denied.class).error("a request failed", failure);
    }
    return new Denied(UNAVAILABLE, failure.toString());
  }

  public int status() {
    return status;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
