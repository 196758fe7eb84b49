package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.nio.file.Path;
import java.util.List;

/**
 * Prints a switch's rules and groups from outside the lab. {@code ovs-ofctl} needs only the
 * switch's socket, and entering the node would take longer than the dump.
 */
public final class FlowDump {
  private static final String SCRIPT =
      "ovs-ofctl -O OpenFlow13 dump-flows \"$0\" && exec ovs-ofctl -O OpenFlow13 dump-groups \"$0\"";

  private FlowDump() {}

  /** The words work in any of the lab's owner's processes. */
  public static List<String> command(Lab lab, PlannedSwitch node) {
    Path folder =
        lab.privateFolder().resolve(Holder.FOLDER.relativize(SwitchDaemons.folderOf(node)));
    return List.of(
        "env", "--default-signal", "OVS_RUNDIR=" + folder, "sh", "-c", SCRIPT, node.bridge());
  }
}
