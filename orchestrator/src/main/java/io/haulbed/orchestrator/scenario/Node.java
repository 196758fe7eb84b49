package io.haulbed.orchestrator.scenario;

import org.jspecify.annotations.Nullable;

/** A host or a switch. The planner fills in the addresses that are null here. */
public sealed interface Node {
  /** The name by which events mean the controller. No node has it. */
  String CONTROLLER = "controller";

  /** The name by which events mean all node agents. No node has it. */
  String AGENTS = "agents";

  static boolean isDaemon(String name) {
    return name.equals(CONTROLLER) || name.equals(AGENTS);
  }

  String name();

  /**
   * A host.
   *
   * @param mac in lower case, with colons
   * @param application null unless it names an image
   */
  record Host(
      String name,
      @Nullable HostAddress ip,
      @Nullable String mac,
      @Nullable Application application)
      implements Node {
    public Host(String name, @Nullable HostAddress ip, @Nullable String mac) {
      this(name, ip, mac, null);
    }
  }

  /**
   * A switch.
   *
   * @param label what an imported file calls it
   */
  record Switch(String name, @Nullable Long datapathId, @Nullable String label) implements Node {}
}
