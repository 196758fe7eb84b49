package io.haulbed.controller.mode.sodalite;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.switches.Command;
import java.util.List;
import org.junit.jupiter.api.Test;

class SignallingTest {
  /** OpenFlow 1.3's size of a flow-mod with no match fields and no instructions. */
  private static final int FLOW_MOD = 56;

  private static final int BARRIER = 8;

  @Test
  void eachRoundCostsEachOfItsSwitchesOneBarrier() {
    Signalling signalling = new Signalling();
    signalling.add(List.of(flowMod(1), flowMod(2), flowMod(1)));
    signalling.add(List.of(flowMod(1)));
    assertThat(signalling.count())
        .isEqualTo(new Signalling.Bytes(4 * FLOW_MOD + 3 * BARRIER, 3 * FLOW_MOD + 2 * BARRIER));
  }

  private static Command flowMod(long dpid) {
    return new Command(dpid, FACTORY.buildFlowDelete().build());
  }
}
