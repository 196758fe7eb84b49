package io.haulbed.orchestrator.lab.namespace;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedTunnel;
import io.haulbed.orchestrator.scenario.FlowType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the names of switches and flows into a decision from the controller's journal. */
record DecisionEntry(Plan plan, Map<Long, String> switchNames) {
  private static final Pattern SWITCH = Pattern.compile("\\{(\\d{1,19})}");

  Map<String, Object> details(JsonNode entry) {
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("policy", entry.path("policy").asText());
    details.put("moved", entry.path("moved").asBoolean());
    if (entry.hasNonNull("src_ip")) {
      plan.flows().stream()
          .filter(flow -> isAbout(entry, flow))
          .findFirst()
          .ifPresent(flow -> details.put("flow", flow.name()));
      details.put("from", host(entry.path("src_ip").asText()));
      details.put("to", host(entry.path("dst_ip").asText()));
      details.put("protocol", entry.path("protocol").asText());
    }
    if (entry.has("teid")) {
      details.put("teid", entry.path("teid").asLong());
    }
    for (String age : List.of("", "backup_", "old_")) {
      if (entry.path(age + "dpids").isArray()) {
        details.put(
            age + "path",
            entry.path(age + "dpids").valueStream().map(id -> name(id.asText())).toList());
        details.put(
            age + "channels",
            entry
                .path(age + "channels")
                .valueStream()
                .map(channel -> channel.isNull() ? null : channel.numberValue())
                .toList());
      }
    }
    details.put(
        "reason",
        SWITCH
            .matcher(entry.path("reason").asText())
            .replaceAll(match -> Matcher.quoteReplacement(name(match.group(1)))));
    return details;
  }

  private boolean isAbout(JsonNode entry, PlannedFlow flow) {
    PlannedTunnel tunnel = flow.tunnel();
    if (entry.has("teid")) {
      return tunnel != null
          && tunnel.teid() == entry.path("teid").asLong()
          && plan.sessions().stream()
              .anyMatch(
                  step ->
                      flow.equals(step.flow())
                          && entry.path("dst_ip").asText().equals(step.core().ip()));
    }
    return entry.path("src_ip").asText().equals(flow.from().ip())
        && entry.path("dst_ip").asText().equals(flow.to().ip())
        && (flow.type() == FlowType.PING
            ? entry.path("protocol").asText().equals("icmp")
            : entry.path("dst_port").asInt() == flow.serverPort());
  }

  private String host(String ip) {
    return plan.hosts().stream()
        .filter(host -> host.ip().equals(ip))
        .map(PlannedHost::name)
        .findFirst()
        .orElse(ip);
  }

  private String name(String datapathId) {
    return switchNames.getOrDefault(Long.parseUnsignedLong(datapathId), datapathId);
  }
}
