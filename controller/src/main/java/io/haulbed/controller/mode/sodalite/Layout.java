package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.routing.Hop;
import io.haulbed.controller.routing.Paths;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import java.util.List;

/**
 * One version of a tunnel's way through the network.
 *
 * @param backup empty if there is none
 */
record Layout(
    SwitchPort ingress,
    List<Link> main,
    List<Link> backup,
    SwitchPort egress,
    Protection protection) {

  static Layout of(SwitchPort ingress, List<Link> main, List<Link> backup, SwitchPort egress) {
    return new Layout(ingress, main, backup, egress, Protection.of(ingress, main, backup, egress));
  }

  List<Hop> mainHops() {
    return Paths.over(main, ingress, egress);
  }

  List<Hop> backupHops() {
    return backup.isEmpty() ? List.of() : Paths.over(backup, ingress, egress);
  }
}
