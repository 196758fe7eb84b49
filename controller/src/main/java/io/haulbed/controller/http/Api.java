package io.haulbed.controller.http;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers requests. A {@link Refusal}, thrown or in the future, becomes an error reply. */
public interface Api {
  CompletableFuture<Reply> answer(Request request);

  /** Requests that warm the code up, for imaginary hosts 10.0.0.1 and 10.0.0.2. */
  default List<Request> rehearsal() {
    return List.of();
  }

  /**
   * One request.
   *
   * @param path the parts between the slashes
   */
  record Request(String method, List<String> path, String text) {

    /** The JSON object that was sent, which may have only these fields. */
    public Body body(String... fields) {
      return Body.parse(text, List.of(fields));
    }

    /** Refuses any other method. */
    public void allow(String... methods) {
      if (!List.of(methods).contains(method)) {
        throw new Refusal(405, "method", "this path takes " + String.join(", ", methods));
      }
    }
  }

  /**
   * One answer.
   *
   * @param json maps, lists, numbers and strings; null for no body
   */
  record Reply(int status, @Nullable Object json) {}
}
