package io.haulbed.controller.mode.softmow.leaf;

import io.haulbed.controller.fuzz.Fuzzer;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.wan.Cost;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProbeFramesFuzzTest {
  @Test
  void aDamagedProbeIsReadOrIgnored() {
    StackProbe.Entry entry = new StackProbe.Entry(1, "west", "1", 65_538);
    new Fuzzer("softmow probes", 2000)
        .bytes(
            List.of(ProbeFrames.write(new StackProbe(List.of(entry, entry), Cost.FREE, true))),
            input -> ProbeFrames.read(input).map(StackProbe::top).isPresent());
  }
}
