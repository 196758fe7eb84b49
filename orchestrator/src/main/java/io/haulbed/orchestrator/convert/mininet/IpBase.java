package io.haulbed.orchestrator.convert.mininet;

import io.haulbed.orchestrator.scenario.HostAddress;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Position;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses that Mininet gives out from {@code --ipbase}, by a host's index from 0. */
record IpBase(HostAddress base) {
  private static final Pattern NETWORK =
      Pattern.compile("(\\d{1,3}(?:\\.\\d{1,3}){0,3})(?:/([1-9]|[12]\\d|3[0-2]))?");

  static IpBase parse(String text) {
    Matcher parts = NETWORK.matcher(text);
    int[] octets =
        parts.matches()
            ? Arrays.stream(parts.group(1).split("\\.")).mapToInt(Integer::parseInt).toArray()
            : new int[0];
    if (octets.length == 0 || Arrays.stream(octets).anyMatch(octet -> octet > 255)) {
      throw invalid(text, "expected a network such as 10.0.0.0/8");
    }
    // A short form is filled with zeros before its last part: 10.1 is 10.0.0.1.
    int bits = octets[octets.length - 1];
    for (int i = 0; i < octets.length - 1; i++) {
      bits |= octets[i] << (24 - 8 * i);
    }
    return new IpBase(
        new HostAddress(bits, parts.group(2) == null ? 24 : Integer.parseInt(parts.group(2))));
  }

  String ip(int index) {
    HostAddress address = base.network().plus(number(index));
    if (!base.covers(address)) {
      throw invalid(base.toString(), "the network has too few addresses for the hosts");
    }
    return address.toString();
  }

  /** What {@code --mac} gives. */
  String mac(int index) {
    HexFormat hex = HexFormat.ofDelimiter(":");
    return "00:00:" + hex.formatHex(HexFormat.of().parseHex(hex.toHexDigits(number(index))));
  }

  private int number(int index) {
    return Math.max(1, base.bits() - base.network().bits()) + index;
  }

  private static InvalidInputException invalid(String text, String cause) {
    return new Position("--ipbase " + text, 0).invalid(cause);
  }
}
