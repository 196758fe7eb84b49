package io.haulbed.controller.mode.xhaul;

import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.openflow.Scheduler;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The operator's interface to the top controller, over HTTP. */
record SliceApi(Rollout rollout, ProvisioningFile file, Scheduler scheduler) implements Api {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  @Override
  public CompletableFuture<Reply> answer(Request request) {
    List<String> path = request.path();
    if (path.equals(List.of("slices")) || path.equals(List.of("tunnels"))) {
      request.allow("GET");
      return CompletableFuture.completedFuture(
          new Reply(
              200,
              path.get(0).equals("slices")
                  ? ProvisioningFile.json(rollout.provisioning())
                  : rollout.status()));
    }
    if (path.size() != 2 || !path.get(0).equals("entities")) {
      throw new Refusal(404, "path", "the paths are /slices, /tunnels and /entities/NAME");
    }
    request.allow("PUT", "DELETE");
    String name = path.get(1);
    if (request.method().equals("DELETE")) {
      return change(name, null, new Reply(204, null));
    }
    Provisioning.Entity entity =
        ProvisioningFile.entity(
            name, request.body("segment", "mac", "node", "port", "next_node", "next_port"));
    return change(name, entity, new Reply(200, ProvisioningFile.json(entity)));
  }

  /** Answers only when the rules are in place. */
  private CompletableFuture<Reply> change(
      String name, Provisioning.@Nullable Entity entity, Reply reply) {
    List<Provisioning.Place> places = entity == null ? List.of() : entity.places();
    Provisioning next;
    try {
      next = rollout.provisioning().with(name, entity);
      refuseTrunks(places);
      file.write(next);
    } catch (IllegalArgumentException e) {
      throw new Refusal(409, null, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new Refusal(500, null, "cannot write " + file.path() + ": " + e);
    }
    CompletableFuture<Void> inPlace = rollout.provision(next, places);
    scheduler.after(
        PATIENCE,
        () ->
            inPlace.completeExceptionally(
                new Refusal(
                    503,
                    null,
                    "the change is noted, but not every edge node has its rules yet; ask again")));
    return inPlace.thenApply(done -> reply);
  }

  /** All that a trunk carries would be taken for the tenant's own frames. */
  private void refuseTrunks(List<Provisioning.Place> places) {
    String field = "port";
    for (Provisioning.Place place : places) {
      if (rollout.isTrunk(place)) {
        throw new Refusal(
            409, field, place.port() + " of " + place.node() + " leads to another switch");
      }
      field = "next_port";
    }
  }
}
