package io.haulbed.controller.view;

import org.jspecify.annotations.Nullable;

/** A numbered port of a switch. */
public record SwitchPort(long dpid, int number) {
  /** Written out, because a record's own are slow without the optimizing compiler. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SwitchPort port && dpid == port.dpid && number == port.number;
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(dpid) + number;
  }

  @Override
  public String toString() {
    return Long.toUnsignedString(dpid) + ":" + Integer.toUnsignedString(number);
  }
}
