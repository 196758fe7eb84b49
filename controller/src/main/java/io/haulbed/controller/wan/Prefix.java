package io.haulbed.controller.wan;

import com.google.common.net.InetAddresses;
import com.google.common.primitives.Ints;
import java.util.Optional;

/** An IPv4 prefix. */
public record Prefix(int bits, int length) {
  /** Reads {@code 203.0.113.0/24}. An address alone stands for itself. */
  public static Optional<Prefix> parse(String text) {
    String[] parts = text.split("/", 2);
    Integer length = parts.length == 1 ? Integer.valueOf(Integer.SIZE) : Ints.tryParse(parts[1]);
    if (length == null
        || length < 0
        || length > Integer.SIZE
        || parts[0].contains(":")
        || !InetAddresses.isInetAddress(parts[0])) {
      return Optional.empty();
    }
    Prefix prefix =
        new Prefix(Ints.fromByteArray(InetAddresses.forString(parts[0]).getAddress()), length);
    return Optional.of(prefix).filter(any -> prefix.covers(prefix.bits));
  }

  public static String dotted(int address) {
    return InetAddresses.toAddrString(InetAddresses.fromInteger(address));
  }

  public boolean covers(int address) {
    return (address & (int) (-1L << (Integer.SIZE - length))) == bits;
  }

  @Override
  public String toString() {
    return dotted(bits) + "/" + length;
  }
}
