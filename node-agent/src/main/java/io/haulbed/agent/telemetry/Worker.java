package io.haulbed.agent.telemetry;

import io.haulbed.agent.netns.NetworkNamespace;
import io.haulbed.openflow.Scheduler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One thread for work that blocks or needs a node's network namespace. */
public final class Worker {
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("worker", true));
  private final Scheduler scheduler;

  Worker(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** With no namespace, the thread stays in the agent's own. */
  public static Worker in(@Nullable Path namespace, Scheduler scheduler)
      throws IOException, InterruptedException {
    Worker worker = new Worker(scheduler);
    if (namespace != null) {
      try {
        worker.thread.submit(() -> NetworkNamespace.enter(namespace)).get();
      } catch (ExecutionException e) {
        throw new IOException("cannot enter the namespace " + namespace + ": " + e.getCause(), e);
      }
    }
    return worker;
  }

  /** The result arrives on the scheduler's thread. Work that takes too long is interrupted. */
  public <T> CompletableFuture<T> run(Callable<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Future<?> running =
        thread.submit(
            () -> {
              try {
                T value = work.call();
                scheduler.after(Duration.ZERO, () -> result.complete(value));
              } catch (Exception e) {
                scheduler.after(Duration.ZERO, () -> result.completeExceptionally(e));
              }
            });
    scheduler.after(
        PATIENCE,
        () -> {
          if (!result.isDone()) {
            running.cancel(true);
            result.completeExceptionally(
                new TimeoutException("no result in " + PATIENCE.toSeconds() + " s"));
          }
        });
    return result;
  }
}
