package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.plan.Offload;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlanJson;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.results.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What {@code inspect} shows: the lab's plan, with each link's present values. */
final class Inspection {
  private Inspection() {}

  static ObjectNode of(Lab lab, Path socket) {
    Plan plan = lab.plan();
    List<LinkState> states = plan.links().stream().map(lab::state).toList();
    List<PlannedLink> present =
        plan.links().stream()
            .map(
                link ->
                    new PlannedLink(
                        link.index(),
                        link.name(),
                        link.a(),
                        link.b(),
                        states.get(link.index()).forward(),
                        states.get(link.index()).reverse(),
                        link.channel(),
                        link.inRange(),
                        link.headroom()))
            .toList();
    ObjectNode planned =
        PlanJson.of(
            new Plan(
                plan.name(),
                plan.seed(),
                plan.duration(),
                plan.folder(),
                plan.nodes(),
                present,
                plan.radios(),
                plan.control(),
                plan.warmUp(),
                Offload.NONE,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of()));
    for (int i = 0; i < states.size(); i++) {
      LinkState.Status status = states.get(i).status();
      boolean cutOff = status == LinkState.Status.UP && !lab.hasCarrier(plan.links().get(i));
      ((ObjectNode) planned.path("links").path(i))
          .put(
              "state",
              cutOff ? "no-carrier" : status.name().toLowerCase(Locale.ROOT).replace('_', '-'))
          .remove("in-range");
      PlannedLink link = plan.links().get(i);
      ((ObjectNode) planned.path("links").path(i))
          .putArray("devices")
          .add(lab.device(link.a()))
          .add(lab.device(link.b()));
    }
    if (!lab.modelsRadios()) {
      PlanJson.leaveRadiosToDriver(planned);
    }
    LabException failure = lab.failure().getNow(null);
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("name", lab.name())
            .put("scenario", plan.name())
            .put("status", failure == null ? "running" : "failed")
            .put("error", failure == null ? null : failure.getMessage())
            .put("mode", plan.control().mode())
            .put("backend", lab.backend())
            .put("datapath", lab.mechanisms().datapath())
            .put("impairment", lab.mechanisms().impairment())
            .put("container", Outside.image())
            .put("pid", ProcessHandle.current().pid())
            .put("control_socket", socket.toString())
            .put("logs", lab.logFolder().toAbsolutePath().toString());
    json.setAll(planned.retain("nodes", "links"));
    return json;
  }
}
