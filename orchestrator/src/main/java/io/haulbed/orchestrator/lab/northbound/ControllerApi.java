package io.haulbed.orchestrator.lab.northbound;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Calls the built-in controller's HTTP interface, which only the lab's own namespace reaches. */
public record ControllerApi(NetworkNamespace namespace) {
  public static final String ADDRESS =
      PlannedSwitch.CONTROLLER_IP + ":" + (ControllerProgram.OPENFLOW_PORT + 2);

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int PATIENCE_MILLIS = 20_000;
  private static final int NO_ANSWER = 0;

  /**
   * The answer to a request.
   *
   * @param status 0 if the controller did not answer
   */
  public record Reply(int status, JsonNode json) {
    public boolean succeeded() {
      return status / 100 == 2;
    }

    /** The controller is away or not ready, so the same request may succeed later. */
    public boolean isWorthAnotherTry() {
      return status == NO_ANSWER || status == HttpURLConnection.HTTP_UNAVAILABLE;
    }

    public String error() {
      return json.path("error").asText();
    }
  }

  /**
   * Sends one request, and waits for the answer.
   *
   * @param body anything that Jackson can write
   */
  public Reply call(String method, String path, @Nullable Object body) {
    return namespace.call(
        () -> {
          try {
            return exchange(method, path, body);
          } catch (IOException e) {
            return new Reply(
                NO_ANSWER,
                JSON.createObjectNode()
                    .put("error", "the controller does not answer: " + e.getMessage()));
          }
        });
  }

  /** This client opens its socket on the calling thread, and so in its namespace. */
  private static Reply exchange(String method, String path, @Nullable Object body)
      throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            URI.create("http://" + ADDRESS + path).toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(method);
    connection.setConnectTimeout(PATIENCE_MILLIS);
    connection.setReadTimeout(PATIENCE_MILLIS);
    // A kept connection would be shared with the next lab, which has the same address.
    connection.setRequestProperty("Connection", "close");
    try {
      if (body != null) {
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", "application/json");
        JSON.writeValue(connection.getOutputStream(), body);
      }
      int status = connection.getResponseCode();
      InputStream text =
          status < HttpURLConnection.HTTP_BAD_REQUEST
              ? connection.getInputStream()
              : connection.getErrorStream();
      return new Reply(status, text == null ? JSON.missingNode() : JSON.readTree(text));
    } finally {
      connection.disconnect();
    }
  }
}
