package io.haulbed.controller.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class UnfinishedTest {
  private static final int IP = 14;
  private static final int TRANSPORT = 34;

  @Property(tries = 60, seed = "11")
  void aBurstBecomesItsSegments(@ForAll @IntRange(min = 1, max = 63_448) int length) {
    byte[] burst = packet(6, 32, length);
    ByteBuffer data = ByteBuffer.allocate(length);
    List<byte[]> segments = Unfinished.finish(burst);
    for (byte[] segment : segments) {
      ByteBuffer fields = ByteBuffer.wrap(segment);
      assertThat(segment.length).isLessThanOrEqualTo(1514).isEqualTo(IP + fields.getChar(IP + 2));
      assertThat(sum(segment, IP, TRANSPORT, 0)).isEqualTo(0xffff);
      assertThat(sum(segment, TRANSPORT, segment.length, pseudoHeader(segment))).isEqualTo(0xffff);
      assertThat(fields.getInt(TRANSPORT + 4)).isEqualTo(-5000 + data.position());
      data.put(segment, TRANSPORT + 32, segment.length - TRANSPORT - 32);
      assertThat(segment[TRANSPORT + 13])
          .as("only the last pushes")
          .isEqualTo((byte) (data.hasRemaining() ? 0x10 : 0x18));
    }
    assertThat(data.array()).isEqualTo(Arrays.copyOfRange(burst, TRANSPORT + 32, burst.length));
  }

  @Test
  void aDatagramGetsItsChecksumOnce() {
    byte[] finished = Unfinished.finish(packet(17, 8, 101)).get(0);
    assertThat(sum(finished, TRANSPORT, finished.length, pseudoHeader(finished))).isEqualTo(0xffff);
    assertThat(Unfinished.finish(finished).get(0)).isSameAs(finished);
  }

  @Property(tries = 300, seed = "12")
  void aDamagedPacketIsNeverAnError(
      @ForAll @IntRange(min = 12, max = 52) int at,
      @ForAll byte value,
      @ForAll @IntRange(max = 3000) int length) {
    byte[] bytes = packet(6, 32, 2900);
    bytes[at] = value;
    assertThat(Unfinished.finish(Arrays.copyOf(bytes, length))).isNotEmpty();
  }

  @Test
  void aWrongChecksumStaysWrong() {
    byte[] bytes = packet(6, 32, 100);
    bytes[TRANSPORT + 16]++;
    assertThat(Unfinished.finish(bytes).get(0)).isSameAs(bytes);
  }

  /** As a sender leaves it for its network card. */
  private static byte[] packet(int protocol, int header, int length) {
    byte[] bytes = new byte[TRANSPORT + header + length];
    new Random(length).nextBytes(bytes);
    ByteBuffer fields = ByteBuffer.wrap(bytes);
    fields
        .putChar(12, (char) 0x800)
        .put(IP, (byte) 0x45)
        .putChar(IP + 2, (char) (bytes.length - IP));
    fields.putChar(IP + 6, (char) 0x4000).put(IP + 9, (byte) protocol);
    fields
        .putInt(TRANSPORT + 4, -5000)
        .put(TRANSPORT + 12, (byte) 0x80)
        .put(TRANSPORT + 13, (byte) 0x18);
    fields.putChar(TRANSPORT + (protocol == 6 ? 16 : 6), (char) pseudoHeader(bytes));
    return bytes;
  }

  private static int pseudoHeader(byte[] bytes) {
    return sum(bytes, IP + 12, TRANSPORT, bytes[IP + 9] + bytes.length - TRANSPORT);
  }

  /** One's complement addition is addition modulo 65,535, with no zero. */
  private static int sum(byte[] bytes, int from, int to, int start) {
    long total =
        start
            + IntStream.range(from, to)
                .mapToLong(at -> (bytes[at] & 0xffL) << ((at - from) % 2 == 0 ? 8 : 0))
                .sum();
    return (int) ((total - 1) % 0xffff + 1);
  }
}
