package io.haulbed.controller.mode.softmow.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs the work on each key one piece at a time, in the order that it was handed in. */
public final class Turns<K> {
  private final Map<K, CompletableFuture<Void>> last = new HashMap<>();

  public <T> CompletableFuture<T> take(K key, Supplier<CompletableFuture<T>> work) {
    CompletableFuture<Void> over = new CompletableFuture<>();
    return requireNonNullElse(last.put(key, over), Async.done())
        .thenCompose(turn -> work.get())
        .whenComplete(
            (result, failure) -> {
              last.remove(key, over);
              over.complete(null);
            });
  }
}
