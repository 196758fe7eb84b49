package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Delete;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Emit;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Put;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Sweep;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import java.util.concurrent.CompletableFuture;

/** A child controller, which its parent takes for a switch. */
record Child(TreePeer peer) implements Device {
  @Override
  public CompletableFuture<?> put(LabelRule rule) {
    return peer.call(new Put(rule));
  }

  @Override
  public CompletableFuture<?> delete(LabelRule rule) {
    return peer.call(new Delete(rule));
  }

  @Override
  public void unbook(LabelRule rule) {
    peer.tell(new TreeMessage.Unbook(rule));
  }

  @Override
  public void emit(StackProbe probe) {
    peer.tell(new Emit(probe));
  }

  @Override
  public void sweep(boolean labelsToo) {
    peer.tell(new Sweep(labelsToo));
  }
}
