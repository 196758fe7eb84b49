package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Effect;

/** Reads the event {@code migrate}. */
final class MigrationReader {
  private MigrationReader() {}

  /** The host gets a link to its new edge node now, which has no carrier until it moves. */
  static Effect read(Fields fields, Network network) {
    fields.requireFor("migrate", "{at: 5s, migrate: h1, to: s3}", "to");
    String host = fields.optional("migrate", value -> host(value, network));
    String target =
        fields.optional(
            "to",
            value -> {
              String name = network.node(value).name();
              if (!network.isSwitch(name)) {
                throw value.invalid(name + " is a host, and hosts migrate to switches");
              }
              return name;
            });
    if (host == null || target == null) {
      throw Problems.alreadyReported();
    }
    if (network.linksBetween(host, target).isEmpty()) {
      network.addHostLink(host, target);
    }
    return new Effect.Migrate(host, target, network.linksBetween(host, target).get(0));
  }

  private static String host(Value value, Network network) {
    String name = network.host(value, "only hosts migrate");
    if (network.switchOf(name) == null) {
      throw network.isComplete()
          ? value.invalid(name + " is at no switch")
          : Problems.alreadyReported();
    }
    if (network.tenancy().segmentsOf(name).size() > 1) {
      throw value.invalid(name + " is a virtual datapath, and only hosts with one segment migrate");
    }
    return name;
  }
}
