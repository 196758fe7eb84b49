package io.haulbed.controller.core;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;

/** Checks of a mode's flags. Each throws {@link IllegalArgumentException}. */
public final class FlagChecks {
  private FlagChecks() {}

  public static void choice(String flag, String value, String... choices) {
    checkArgument(
        List.of(choices).contains(value),
        "%s must be %s, not '%s'",
        flag,
        String.join(" or ", choices),
        value);
  }

  public static void range(String flag, double value, int least, int most) {
    checkArgument(value >= least && value <= most, "%s must be from %s to %s", flag, least, most);
  }
}
