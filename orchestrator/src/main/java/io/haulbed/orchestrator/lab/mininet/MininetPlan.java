package io.haulbed.orchestrator.lab.mininet;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.namespace.BuildSite;
import io.haulbed.orchestrator.lab.namespace.CableEnd;
import io.haulbed.orchestrator.lab.wire.Wire;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.util.HexFormat;

/** The part of a plan that Mininet builds, as {@code mininet_lab.py} reads it. */
final class MininetPlan {
  private MininetPlan() {}

  static ObjectNode of(BuildSite site) {
    Plan plan = site.plan();
    ObjectNode json =
        new ObjectMapper()
            .createObjectNode()
            .put("wire", BuildSite.WIRE)
            .put("datapath", site.mechanisms().kernelDatapath() ? "kernel" : "user");
    ArrayNode hosts = json.putArray("hosts");
    for (PlannedHost host : plan.hosts()) {
      hosts
          .addObject()
          .put("name", host.name())
          .put("ip", host.ip() + "/" + host.prefixLength())
          .put("mac", host.mac());
    }
    ArrayNode switches = json.putArray("switches");
    for (PlannedSwitch node : plan.switches()) {
      ObjectNode entry = switches.addObject().put("name", node.name());
      // With no controller a switch is a plain router, and has no bridge.
      if (plan.control().controller().isPresent()) {
        entry
            .put("bridge", node.bridge())
            .put("dpid", HexFormat.of().toHexDigits(node.datapathId()))
            .put("rundir", site.runFolder(node).toString());
      }
    }
    ArrayNode ends = json.putArray("ends");
    for (CableEnd end : CableEnd.of(plan)) {
      ends.addObject()
          .put("node", end.port().node())
          .put("port", end.port().port())
          .put("device", end.port().device())
          .put("mtu", end.mtu())
          .put("wire_device", end.wireDevice())
          .put("wire_index", end.wireIndex())
          .put("wire_mtu", Wire.DEVICE_MTU);
    }
    return json;
  }
}
