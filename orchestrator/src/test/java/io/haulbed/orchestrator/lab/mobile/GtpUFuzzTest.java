package io.haulbed.orchestrator.lab.mobile;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GtpUFuzzTest {
  @Test
  void onlyAWholeDataPacketHasATeid() {
    Random random = new Random(1);
    int cases = 2000 * Integer.getInteger("fuzz.scale", 1);
    ByteBuffer packet = ByteBuffer.allocate(64);
    for (int i = 0; i < cases; i++) {
      long teid = Integer.toUnsignedLong(random.nextInt());
      int payload = 1 + random.nextInt(56);
      GtpU.writeHeader(packet, teid, payload);
      // A failed read gives -1.
      int bytes = random.nextInt(66) - 1;
      assertThat(GtpU.teid(packet, bytes))
          .isEqualTo(bytes == GtpU.HEADER_BYTES + payload ? teid : 0);

      packet.putInt(0, packet.getInt(0) ^ (1 << random.nextInt(Integer.SIZE)));
      assertThat(GtpU.teid(packet, GtpU.HEADER_BYTES + payload)).isZero();
    }
    System.out.printf("fuzzed GTP-U: %d cases%n", cases);
  }
}
