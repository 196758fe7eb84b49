package io.haulbed.controller.mode.softmow;

import com.google.common.base.Throwables;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.Body;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Describe;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Description;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** The base stations' way to their leaves, and the operator's view of the tree, over HTTP. */
record BearerApi(Directory directory, Management management, Journal journal) implements Api {
  private static final int BAD_REQUEST = 400;
  private static final int LONGEST_IDLE_SECONDS = 65_535;

  @Override
  public CompletableFuture<Reply> answer(Request request) {
    return Async.attempt(() -> route(request))
        .exceptionally(
            failure -> {
              if (Throwables.getRootCause(failure) instanceof Refusal refusal) {
                throw refusal;
              }
              Denied denied = Denied.of(failure);
              throw new Refusal(denied.status(), null, denied.reason());
            });
  }

  private CompletableFuture<Reply> route(Request request) {
    return switch (request.method() + " /" + String.join("/", request.path())) {
      case "POST /bearers" ->
          serve(
              request.body(
                  "source",
                  "destination",
                  "station",
                  "peer",
                  "max_hops",
                  "max_latency_us",
                  "rate_bps",
                  "chain",
                  "idle_s",
                  "global"));
      case "POST /handovers" -> handOver(request.body("source", "destination", "station", "to"));
      case "POST /releases" -> release(request.body("source", "destination", "station"));
      case "POST /optimizations" -> management.optimize().thenCompose(done -> regions());
      case "GET /regions" -> regions();
      default ->
          throw new Refusal(
              Denied.UNKNOWN,
              null,
              "the requests are GET /regions, and POST to /bearers, /handovers, /releases and /optimizations");
    };
  }

  private CompletableFuture<Reply> serve(Body body) {
    Bearer.Id id = id(body);
    long station = station(body, "station");
    long peer =
        body.has("peer")
            ? site(body, "peer")
            : directory.portOfAddress(id.destination()).orElse(0L);
    List<String> chain = body.list("chain", item -> item.text("chain"));
    if (Set.copyOf(chain).size() < chain.size()) {
      throw new Refusal(BAD_REQUEST, "chain", "names a type twice");
    }
    Cost demand =
        new Cost(
            (int) number(body, "max_hops", Integer.MAX_VALUE, Integer.MAX_VALUE),
            number(body, "max_latency_us", Long.MAX_VALUE, Long.MAX_VALUE),
            number(body, "rate_bps", 1L << 48, 0));
    int idle = (int) number(body, "idle_s", LONGEST_IDLE_SECONDS, directory.layout().idleSeconds());
    return management
        .call(
            management.leafOf(station),
            new Serve(
                new Bearer(id, station, peer, demand, chain, idle, body.flag("global")), 0, 0))
        .thenApply(grant -> reply((Grant) grant));
  }

  private CompletableFuture<Reply> handOver(Body body) {
    long from = station(body, "station");
    long to = station(body, "to");
    String source = management.leafOf(from);
    String target = management.leafOf(to);
    long start = System.nanoTime();
    return management
        .call(source, new Handover(id(body), from, to))
        .thenApply(Grant.class::cast)
        .thenApply(
            grant -> {
              if (!grant.repeated()) {
                journal.timeline(
                    "handover",
                    json -> {
                      json.writeStringField("from", directory.siteName(from));
                      json.writeStringField("to", directory.siteName(to));
                      json.writeBooleanField("inter_region", !source.equals(target));
                      json.writeNumberField("took_ms", (System.nanoTime() - start) / 1e6);
                    });
              }
              return reply(grant);
            });
  }

  private CompletableFuture<Reply> release(Body body) {
    long station = station(body, "station");
    return management
        .call(management.leafOf(station), new Release(id(body), station, false))
        .thenApply(done -> new Reply(204, null));
  }

  private Reply reply(Grant grant) {
    return new Reply(
        200,
        new TreeMap<>(
            Map.of(
                "controller", grant.controller(),
                "middleboxes", grant.middleboxes().stream().map(directory::siteName).toList(),
                "end", directory.siteName(grant.end()),
                "hops", grant.cost().hops(),
                "latency_us", grant.cost().micros())));
  }

  private CompletableFuture<Reply> regions() {
    Map<String, Object> regions = new TreeMap<>();
    return Async.all(
            directory.layout().regions().stream()
                .map(
                    region ->
                        management
                            .call(region.name(), new Describe())
                            .thenAccept(
                                reply ->
                                    regions.put(region.name(), ((Description) reply).facts()))))
        .thenApply(done -> new Reply(200, regions));
  }

  private static Bearer.Id id(Body body) {
    return new Bearer.Id(
        body.address("source").getInt(), body.address("destination").getInt(), true);
  }

  private static long number(Body body, String field, long most, long fallback) {
    return body.has(field) ? body.integer(field, 0, most) : fallback;
  }

  private long site(Body body, String field) {
    String name = body.text(field);
    return directory
        .portOfSite(name)
        .orElseThrow(() -> new Refusal(BAD_REQUEST, field, "there is no site named " + name));
  }

  private long station(Body body, String field) {
    long port = site(body, field);
    if (directory
        .site(port)
        .filter(site -> site.type() == null && site.routes().isEmpty())
        .isEmpty()) {
      throw new Refusal(BAD_REQUEST, field, directory.siteName(port) + " is no base station");
    }
    return port;
  }
}
