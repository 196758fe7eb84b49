package io.haulbed.orchestrator.cli;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Handles signals. A shutdown hook could not tell them apart, nor let a command finish in its own
 * way.
 */
final class Signals {
  private Signals() {}

  /** Completes at the first Ctrl-C, SIGTERM or hang-up. A second one ends the process at once. */
  static CompletableFuture<String> interruption() {
    return interruption(List.of("INT", "TERM", "HUP"));
  }

  /** For work elsewhere, which is to go on when this process is ended in any other way. */
  static CompletableFuture<String> ctrlC() {
    return interruption(List.of("INT"));
  }

  private static CompletableFuture<String> interruption(List<String> names) {
    CompletableFuture<String> interruption = new CompletableFuture<>();
    AtomicLong first = new AtomicLong();
    on(
        names,
        name -> {
          // sudo and `timeout` can deliver one signal twice.
          if (!first.compareAndSet(0, System.nanoTime())
              && System.nanoTime() - first.get() > 500_000_000) {
            Runtime.getRuntime().halt(ExitStatus.INTERRUPTED);
          }
          interruption.complete(name);
        });
    return interruption;
  }

  /** Calls the handler with INT, TERM or HUP in place of ending the JVM. */
  static void onEnd(Consumer<String> handler) {
    on(List.of("INT", "TERM", "HUP"), handler);
  }

  static void on(List<String> names, Consumer<String> handler) {
    // By reflection, because javac's warning about this supported API cannot be turned off.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      for (String name : names) {
        Object proxy =
            Proxy.newProxyInstance(
                Signals.class.getClassLoader(),
                new Class<?>[] {handlerType},
                (self, method, arguments) -> {
                  handler.accept(name);
                  return name;
                });
        signal
            .getMethod("handle", signal, handlerType)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JVM cannot handle signals", e);
    }
  }
}
