package io.haulbed.orchestrator.lab.wire;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.BatchTool;
import io.haulbed.orchestrator.lab.linux.Nftables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks that the kernel holds what the wire asked of it.
 *
 * @param listingTc another process, since a tc that was asked about one device lists no other again
 */
record ReadBack(BatchTool tc, BatchTool listingTc, Nftables nftables) {
  /** Up to this many devices are read back one by one; for more, one listing of all is cheaper. */
  private static final int FEW = 4;

  void verifyShaping(List<Shaping> shapes) {
    Map<String, List<JsonNode>> byDevice = new HashMap<>();
    if (shapes.size() > FEW) {
      listingTc
          .query("qdisc show")
          .forEach(
              qdisc ->
                  byDevice
                      .computeIfAbsent(qdisc.path("dev").asText(), key -> new ArrayList<>())
                      .add(qdisc));
    }
    for (Shaping shape : shapes) {
      List<JsonNode> shown =
          byDevice.computeIfAbsent(
              shape.device(),
              device -> tc.query("qdisc show dev " + device).valueStream().toList());
      if (!shape.isShownBy(shown)) {
        throw new LabException(
            "the kernel did not keep `tc "
                + String.join("; ", shape.change())
                + "`; it shows "
                + shown);
      }
    }
  }

  void verifyRules(List<Forwarding> changed) {
    Map<String, List<String>> chains =
        changed.size() > FEW
            ? Forwarding.listed(nftables.run("list table " + Forwarding.TABLE))
            : Map.of();
    for (Forwarding rules : changed) {
      String chain = rules.direction().lossPoint();
      List<String> shown =
          (chains.isEmpty()
                  ? Forwarding.listed(nftables.run("list chain " + Forwarding.TABLE + " " + chain))
                  : chains)
              .getOrDefault(chain, List.of());
      if (!shown.equals(rules.rules())) {
        throw new LabException(
            "the kernel did not keep the rules of "
                + rules.direction().describe()
                + ": "
                + shown
                + " in place of "
                + rules.rules());
      }
    }
  }
}
