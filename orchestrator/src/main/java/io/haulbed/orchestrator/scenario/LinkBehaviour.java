package io.haulbed.orchestrator.scenario;

import org.jspecify.annotations.Nullable;

/**
 * What a set of link keys asks for: fixed values, layered around a profile's trace.
 *
 * @param base the values that the trace overrides
 * @param trace null if no profile was named, so that a running trace goes on
 * @param pinned the values that override the trace
 * @param channel makes it a radio link
 */
public record LinkBehaviour(
    LinkChange base, @Nullable Trace trace, LinkChange pinned, @Nullable Integer channel) {
  public static final LinkBehaviour NONE = of(LinkChange.NONE);

  public static LinkBehaviour of(LinkChange values) {
    return new LinkBehaviour(LinkChange.NONE, null, values, null);
  }

  public static LinkBehaviour ofProfile(LinkChange values, Trace trace) {
    return new LinkBehaviour(values, trace, LinkChange.NONE, null);
  }

  /** This behaviour under one of higher precedence, whose profile replaces this one's trace. */
  public LinkBehaviour then(LinkBehaviour higher) {
    Integer newChannel = higher.channel == null ? channel : higher.channel;
    return higher.trace == null
        ? new LinkBehaviour(base, trace, pinned.then(higher.start()), newChannel)
        : new LinkBehaviour(
            base.then(pinned).then(higher.base), higher.trace, higher.pinned, newChannel);
  }

  public LinkBehaviour onChannel(@Nullable Integer newChannel) {
    return new LinkBehaviour(base, trace, pinned, newChannel);
  }

  /** What of it applies to a cable. */
  public LinkBehaviour withoutRadio() {
    Trace wired =
        trace == null
            ? null
            : new Trace(
                trace.rows().stream()
                    .map(row -> new Trace.Row(row.at(), row.change().withoutRadio()))
                    .toList(),
                trace.loops());
    return new LinkBehaviour(base.withoutRadio(), wired, pinned.withoutRadio(), null);
  }

  /** Whether it ever sets a value that only a radio link has. */
  public boolean hasRadioValues() {
    return start().hasRadioValues() || (trace != null && trace.hasRadioValues());
  }

  /** The values at the moment the behaviour starts. */
  public LinkChange start() {
    return base.then(trace == null ? LinkChange.NONE : trace.start()).then(pinned);
  }

  /** Whether the values change over time. */
  public boolean varies() {
    return trace != null && !trace.rows().isEmpty();
  }
}
