package io.haulbed.controller.mode.xhaul;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.tunnels.NodeRole;
import io.haulbed.openflow.slices.Backbone;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.protocol.OFMessage;

class TransportNodeTest {
  private static final Backbone.Label OLD = new Backbone.Label(5, 1);
  private static final Backbone.Label NEW = new Backbone.Label(5, 2);
  private static final Backbone.Label OTHER = new Backbone.Label(6, 3);
  private static final NodeRole PLAIN = new NodeRole(1, 2, NodeRole.NONE, 1, List.of());
  private static final NodeRole HELPING = new NodeRole(1, 2, 3, 1, List.of(2));

  private final TransportNode node = new TransportNode(Set.of(7));

  private List<String> add(Backbone.Label label, NodeRole role) {
    List<OFMessage> messages = new ArrayList<>();
    node.add(label, role, messages);
    return describe(messages);
  }

  private static List<String> describe(List<OFMessage> messages) {
    return messages.stream()
        .map(
            message ->
                message instanceof OFGroupMod group
                    ? group.getCommand() + " group " + group.getGroup().getGroupNumber()
                    : ((OFFlowMod) message).getCommand()
                        + " "
                        + ((OFFlowMod) message).getPriority())
        .toList();
  }

  @Test
  void groupsComeFirstAreSharedAndAvoidThoseOfAnEarlierRun() {
    assertThat(add(OLD, PLAIN)).containsExactly("ADD group 8", "ADD 200", "ADD 100");
    assertThat(add(OTHER, PLAIN)).containsExactly("ADD 200", "ADD 100");
    assertThat(add(OLD, PLAIN)).isEmpty();
  }

  @Test
  void aRuleThatIsInPlaceIsNotSentAgain() {
    assertThat(node.add(List.of(TransportRules.fromTrunk(2)))).hasSize(1);
    assertThat(node.add(List.of(TransportRules.fromTrunk(2), TransportRules.fromTrunk(3))))
        .hasSize(1);
  }

  @Test
  void anOldEditionGoesWithItsShortcutAndItsGroupsAndAnEarlierRunsRulesGoOnce() {
    add(OLD, HELPING);
    assertThat(describe(node.retain(Set.of(OLD), List.of())))
        .hasSize(17)
        .contains("DELETE group 7");
    add(NEW, PLAIN);
    assertThat(describe(node.retain(Set.of(NEW), List.of())))
        .containsExactly(
            "DELETE_STRICT 200",
            "DELETE_STRICT 200",
            "DELETE_STRICT 100",
            "DELETE_STRICT 300",
            "DELETE group 8",
            "DELETE group 9",
            "DELETE group 10");
    assertThat(node.retain(Set.of(NEW), List.of())).isEmpty();
  }
}
