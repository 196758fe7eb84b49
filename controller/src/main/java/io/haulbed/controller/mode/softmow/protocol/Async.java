package io.haulbed.controller.mode.softmow.protocol;

import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The few ways in which the tree combines futures. All run on their controller's one thread. */
public final class Async {
  private Async() {}

  public static CompletableFuture<Void> done() {
    return CompletableFuture.allOf();
  }

  /** Ends when all have, and fails if one did. */
  public static CompletableFuture<Void> all(Stream<? extends CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }

  /** Turns what the work throws into a failed future. */
  public static <T> CompletableFuture<T> attempt(Supplier<CompletableFuture<T>> work) {
    return done().thenCompose(nothing -> work.get());
  }

  /** The end of a chain that nobody waits for. */
  public static void onFailure(CompletableFuture<?> future, Consumer<Denied> handler) {
    var unused =
        future.exceptionally(
            failure -> {
              handler.accept(Denied.of(failure));
              return null;
            });
  }

  /** For work whose failure leaves nothing to do. */
  public static void forget(CompletableFuture<?> future) {
    onFailure(future, denied -> {});
  }

  public static CompletableFuture<Void> pause(Scheduler scheduler, Duration time) {
    CompletableFuture<Void> over = new CompletableFuture<>();
    scheduler.after(time, () -> over.complete(null));
    return over;
  }

  /** Tries again after each failure, ten times a second, so many times in all. */
  public static <T> CompletableFuture<T> persist(
      Scheduler scheduler, int tries, Supplier<CompletableFuture<T>> work) {
    return tries == 1
        ? attempt(work)
        : attempt(work)
            .exceptionallyCompose(
                failure ->
                    pause(scheduler, Duration.ofMillis(100))
                        .thenCompose(over -> persist(scheduler, tries - 1, work)));
  }
}
