package io.haulbed.controller.http;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Why a request was not carried out. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;
  private final @Nullable String field;

  /**
   * Makes an error reply.
   *
   * @param field the one of the request's fields that is to blame, if any is
   */
  public Refusal(int status, @Nullable String field, String message) {
    super(field == null ? message : field + ": " + message, null, false, false);
    this.status = status;
    this.field = field;
  }

  public int status() {
    return status;
  }

  Api.Reply reply() {
    Map<String, String> json = new TreeMap<>(Map.of("error", String.valueOf(getMessage())));
    if (field != null) {
      json.put("field", field);
    }
    return new Api.Reply(status, json);
  }
}
