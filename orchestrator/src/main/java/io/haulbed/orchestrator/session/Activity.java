package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.results.Json;
import java.time.Duration;
import java.util.List;

/**
 * A command that a shell ran in nodes, as the shell reports it once it has ended.
 *
 * @param text what the user typed
 * @param flows for each, the keys of a scenario's flow but for its times
 * @param events for each, the keys of a scenario's event but for its time
 */
public record Activity(
    String text, long agoMs, long forMs, List<ObjectNode> flows, List<ObjectNode> events) {
  /** Written and read by hand: binding a record would hold up a session's first command. */
  public Request toRequest() {
    ObjectNode json =
        Json.MAPPER.createObjectNode().put("text", text).put("ago", agoMs).put("for", forMs);
    json.putArray("flows").addAll(flows);
    json.putArray("events").addAll(events);
    return Request.of(Request.Kind.REPORT, List.of(), List.of(json.toString()));
  }

  static Activity of(Request request) {
    JsonNode json = Relay.parse(request.settings().get(0));
    return new Activity(
        json.path("text").asText(),
        json.path("ago").asLong(),
        json.path("for").asLong(),
        maps(json.path("flows")),
        maps(json.path("events")));
  }

  private static List<ObjectNode> maps(JsonNode list) {
    return list.valueStream().map(ObjectNode.class::cast).toList();
  }

  void enterIn(History history, String who) {
    long start = System.nanoTime() - Duration.ofMillis(agoMs).toNanos();
    history.say(start, who, text);
    flows.forEach(keys -> history.add(new History.Traffic(start, Duration.ofMillis(forMs), keys)));
    events.forEach(keys -> history.add(new History.Event(start, keys)));
  }
}
