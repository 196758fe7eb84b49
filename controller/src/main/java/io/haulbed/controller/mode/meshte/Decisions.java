package io.haulbed.controller.mode.meshte;

import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.packet.Transport;
import io.haulbed.controller.routing.Flow;
import io.haulbed.controller.routing.Hop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the journal's {@code decision} entries. */
final class Decisions {
  private final Journal journal;
  private final MeshView view;

  Decisions(Journal journal, MeshView view) {
    this.journal = journal;
    this.view = view;
  }

  /**
   * @param old null if the flow had no path, and empty if it is not known which
   */
  void routed(String policy, String reason, Flow flow, @Nullable List<Hop> old, List<Hop> path) {
    journal.decision(
        policy,
        old != null,
        reason,
        json -> {
          Transport transport = flow.transport();
          Transport ports = transport != null && transport.hasPorts() ? transport : null;
          Journal.writeIp(json, "src_ip", flow.sourceIp());
          Journal.writeIp(json, "dst_ip", flow.destinationIp());
          json.writeStringField("protocol", transport == null ? null : transport.label());
          json.writeObjectField("src_port", ports == null ? null : ports.sourcePort());
          json.writeObjectField("dst_port", ports == null ? null : ports.destinationPort());
          view.writePath(json, "", path);
          view.writePath(json, "old_", old == null ? List.of() : old);
        });
  }

  void impasse(String policy, String reason) {
    journal.decision(policy, false, reason, json -> {});
  }
}
