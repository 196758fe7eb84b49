package io.haulbed.openflow.reroute;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.types.U64;

/**
 * All that an agent must know of a rule, packed into its cookie. The agent can thus change every
 * rule that a break concerns with a few flow-mods, and keeps no copy of the table.
 *
 * @param fallback where a forwarding rule sends its packets once {@code out} is of no use
 */
public record RuleCookie(Kind kind, Role role, int out, int fallback) {
  /** As a fallback: the packets have nowhere else to go. */
  public static final int NONE = 0;

  /** As a fallback: the port that they came in on, which makes the rule a crankback rule. */
  public static final int BACK = 0xffff;

  /** The controller's mark, and below it one bit that every rule of a tunnel has. */
  public static final long TUNNEL = 0x4842_8000_0000_0000L;

  public static final long TUNNEL_MASK = 0xffff_8000_0000_0000L;
  public static final long KIND_MASK = TUNNEL_MASK | 0xfL << 36;
  public static final long OUT_MASK = 0xffffL << 16;
  public static final long FALLBACK_MASK = 0xffffL;

  /** The rules that the controller installs (SODALITE, section IV-B). */
  public enum Kind {
    FORWARDING,
    REGRESS,
    SWITCH
  }

  /** A node's place on a tunnel's main and backup paths. */
  public enum Role {
    COMMON,
    SWITCH,
    INTERMEDIATE,
    NEXT_TO_MERGE,
    DESTINATION;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @SuppressWarnings("EnumOrdinal") // The order is the wire format.
  public U64 pack() {
    return U64.of(
        TUNNEL
            | (kind.ordinal() + 1L) << 36
            | (long) role.ordinal() << 32
            | (long) (out & 0xffff) << 16
            | (fallback & 0xffff));
  }

  /** Null for the cookie of any other rule. */
  @SuppressWarnings("EnumOrdinal")
  public static @Nullable RuleCookie unpack(U64 cookie) {
    long bits = cookie.getValue();
    int kind = (int) (bits >> 36 & 0xf) - 1;
    int role = (int) (bits >> 32 & 0xf);
    if ((bits & TUNNEL_MASK) != TUNNEL
        || kind < 0
        || kind >= Kind.values().length
        || role >= Role.values().length) {
      return null;
    }
    return new RuleCookie(
        Kind.values()[kind],
        Role.values()[role],
        (int) (bits >> 16 & 0xffff),
        (int) (bits & 0xffff));
  }
}
