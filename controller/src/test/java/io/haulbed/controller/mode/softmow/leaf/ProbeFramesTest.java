package io.haulbed.controller.mode.softmow.leaf;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.wan.Cost;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProbeFramesTest {
  private final StackProbe probe =
      new StackProbe(
          List.of(
              new StackProbe.Entry(3, "root", "coast", 65_538),
              new StackProbe.Entry(2, "coast", "west", 65_538),
              new StackProbe.Entry(1, "west", "1", 65_538)),
          new Cost(1, 5000, Cost.UNLIMITED),
          true);

  @Test
  void theStackAndTheMetaDataTravelInTheFrame() {
    assertThat(ProbeFrames.read(ProbeFrames.write(probe))).contains(probe);
  }

  @Test
  void aFrameThatIsCutShortIsNoProbe() {
    byte[] frame = ProbeFrames.write(probe);
    for (int length = 0; length < frame.length; length++) {
      assertThat(ProbeFrames.read(Arrays.copyOf(frame, length))).isEmpty();
    }
  }
}
