package io.haulbed.controller.mode.sodalite;

import com.google.common.primitives.Longs;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.Body;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.routing.Paths;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The interface between the mobile network and the backhaul (section III-D), over HTTP. */
record SessionApi(Sessions sessions, Inventory inventory) implements Api {
  private static final long LARGEST_TEID = 0xffff_ffffL;

  @Override
  public List<Request> rehearsal() {
    List<String> path = List.of("sessions", "1");
    return List.of(
        new Request(
            "PUT",
            path,
            "{\"cell\": \"10.0.0.1\", \"core\": \"10.0.0.2\", \"uplink_teid\": 1, \"downlink_teid\": 2}"),
        new Request("DELETE", path, ""));
  }

  @Override
  public CompletableFuture<Reply> answer(Request request) {
    List<String> path = request.path();
    boolean handover = path.size() == 3 && path.get(2).equals("handover");
    if (path.isEmpty() || !path.get(0).equals("sessions") || (path.size() > 2 && !handover)) {
      throw new Refusal(
          404, "path", "the paths are /sessions, /sessions/N and /sessions/N/handover");
    }
    if (path.size() == 1) {
      request.allow("GET");
      return CompletableFuture.completedFuture(
          new Reply(200, sessions.table.numbers().stream().map(this::describe).toList()));
    }
    long session = number(path.get(1));
    if (handover) {
      request.allow("POST");
      Body body = request.body("cell", "downlink_teid");
      requireKnown(session);
      return change(
          session,
          new Sessions.Change(body.address("cell"), null, null, teid(body, "downlink_teid")));
    }
    request.allow("GET", "PUT", "DELETE");
    return switch (request.method()) {
      case "PUT" ->
          change(session, wanted(request.body("cell", "core", "uplink_teid", "downlink_teid")));
      case "DELETE" ->
          sessions.inTurn(
              session, () -> sessions.release(session).thenApply(done -> new Reply(204, null)));
      default -> {
        requireKnown(session);
        yield CompletableFuture.completedFuture(new Reply(200, describe(session)));
      }
    };
  }

  private CompletableFuture<Reply> change(long session, Sessions.Change change) {
    return sessions.inTurn(
        session,
        () -> {
          int status = sessions.table.has(session) ? 200 : 201;
          return sessions
              .change(session, change)
              .thenApply(done -> new Reply(status, describe(session)));
        });
  }

  private void requireKnown(long session) {
    if (!sessions.table.has(session)) {
      throw inventory.isIncomplete() && !sessions.table.wasReleased(session)
          ? new Refusal(
              503,
              null,
              "the controller is still reading its sessions from the switches; ask again")
          : new Refusal(404, "session", "there is no session " + session);
    }
  }

  private static Sessions.Change wanted(Body body) {
    Sessions.Change change =
        new Sessions.Change(
            body.address("cell"),
            body.address("core"),
            teid(body, "uplink_teid"),
            teid(body, "downlink_teid"));
    if (change.uplinkTeid() == null && change.downlinkTeid() == null) {
      throw new Refusal(
          400, "uplink_teid", "is missing, and so is downlink_teid; give one or both");
    }
    return change;
  }

  private static @Nullable Long teid(Body body, String field) {
    return body.has(field) ? Long.valueOf(body.integer(field, 1, LARGEST_TEID)) : null;
  }

  private static long number(String text) {
    Long number = Longs.tryParse(text);
    if (number == null || number < 0) {
      throw new Refusal(
          400,
          "session",
          "must be a whole number from 0 to " + Long.MAX_VALUE + ", such as an IMSI");
    }
    return number;
  }

  private Map<String, Object> describe(long session) {
    Map<String, Object> json = new LinkedHashMap<>(Map.of("session", session));
    sessions.table.tunnel(session, true).ifPresent(tunnel -> json.put("uplink", describe(tunnel)));
    sessions
        .table
        .tunnel(session, false)
        .ifPresent(tunnel -> json.put("downlink", describe(tunnel)));
    return json;
  }

  private static Map<String, Object> describe(Tunnel tunnel) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("teid", tunnel.key.teid());
    json.put("from", tunnel.purpose.sender().toString());
    json.put("to", tunnel.key.receiver().toString());
    Layout layout = tunnel.layout;
    if (layout != null) {
      Map<String, String> roles = new LinkedHashMap<>();
      layout
          .protection()
          .rules()
          .forEach(
              rule ->
                  roles.put(Long.toUnsignedString(rule.in().dpid()), rule.cookie().role().label()));
      json.put("main", Paths.dpids(layout.mainHops()));
      json.put("backup", Paths.dpids(layout.backupHops()));
      json.put("roles", roles);
    }
    return json;
  }
}
