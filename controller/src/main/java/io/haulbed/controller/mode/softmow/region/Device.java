package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import java.util.concurrent.CompletableFuture;

/** A switch as its controller uses it: a physical one, or a child's gigantic one. */
public interface Device {
  /** Succeeds once packets follow the rule. */
  CompletableFuture<?> put(LabelRule rule);

  CompletableFuture<?> delete(LabelRule rule);

  /** Frees the bandwidth of a rule that stays. A physical switch keeps no such account. */
  default void unbook(LabelRule rule) {}

  /** Sends a probe out of the port on top of its stack. */
  void emit(StackProbe probe);

  /** Removes what earlier controllers left: the classifiers, and if told so the other rules too. */
  void sweep(boolean labelsToo);
}
