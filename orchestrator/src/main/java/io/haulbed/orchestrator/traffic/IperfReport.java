package io.haulbed.orchestrator.traffic;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.results.Json;
import java.util.ArrayList;
import java.util.List;

/**
 * What one end of an iperf3 test printed.
 *
 * @param error its {@code error} field, which can be set although the exit status is 0
 * @param intervals the one stream's figures per interval
 */
record IperfReport(JsonNode root, String error, List<JsonNode> intervals) {
  static IperfReport parse(String output) throws UnreadableOutput {
    // Warnings can come before the JSON.
    int start = output.startsWith("{") ? 0 : output.indexOf("\n{");
    JsonNode root;
    try {
      root = Json.MAPPER.readTree(start < 0 ? "" : output.substring(start));
    } catch (JsonProcessingException e) {
      throw new UnreadableOutput("iperf3's output is damaged");
    }
    if (!root.path("intervals").isArray()) {
      throw new UnreadableOutput("iperf3 printed no report");
    }
    List<JsonNode> intervals = new ArrayList<>();
    for (JsonNode interval : root.path("intervals")) {
      JsonNode stream = interval.path("streams").path(0);
      if (!stream.path("bytes").isNumber()
          || !stream.path("start").isNumber()
          || !stream.path("end").isNumber()) {
        throw new UnreadableOutput("an interval of iperf3's report has no figures");
      }
      // An end that hears its peer leave prints its last interval twice.
      if (intervals.isEmpty() || !intervals.get(intervals.size() - 1).equals(stream)) {
        intervals.add(stream);
      }
    }
    return new IperfReport(root, root.path("error").asText(), intervals);
  }

  /** Whether it ran until it was told to stop. */
  boolean ranUntilStopped() {
    return error.isEmpty() || wasSignalled();
  }

  boolean sawServerLeave() {
    return error.equals("the server has terminated");
  }

  boolean wasSignalled() {
    return error.startsWith("interrupt");
  }

  /** Whether TCP gave up because nothing got through, which is a result and not a fault. */
  boolean foundNoPath() {
    return error.contains("stream")
        && (error.endsWith("No route to host") || error.endsWith("Connection timed out"));
  }

  boolean hasDataConnection() {
    return !root.path("start").path("connected").isEmpty();
  }

  boolean hasControlConnection() {
    return root.path("start").has("cookie");
  }

  long total(String field) {
    return intervals.stream().mapToLong(interval -> interval.path(field).asLong()).sum();
  }
}
