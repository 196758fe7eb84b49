package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.plan.Action;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** The programs that {@code exec} events start. Their output goes to the run's folder. */
final class NodeCommands {
  /**
   * A command started just before the end gets this long before it is told to stop, and again
   * after.
   */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private record Started(LabProcess process, long nanos, CompletableFuture<Void> recorded) {}

  private final Lab lab;
  private final Path folder;
  private final Timeline timeline;
  private final List<Started> started = new CopyOnWriteArrayList<>();

  NodeCommands(Lab lab, Path folder, Timeline timeline) {
    this.lab = lab;
    this.folder = folder;
    this.timeline = timeline;
  }

  Happening start(Action.Exec exec) {
    Path output =
        RunFolder.create(folder, "commands")
            .resolve((started.size() + 1) + "-" + exec.node() + ".log");
    String file = folder.relativize(output).toString();
    LabProcess process =
        lab.start(
            exec.node(),
            Commands.join(lab.imageEntry(exec.node()), exec.command()),
            output,
            output);
    long nanos = System.nanoTime();
    try {
      process.input().close();
    } catch (IOException e) {
      throw new LabException("cannot close the input of a command in " + exec.node(), e);
    }
    String text = String.join(" ", exec.command());
    started.add(
        new Started(
            process,
            nanos,
            process
                .exit()
                .thenAccept(
                    status ->
                        timeline.addUnplanned(
                            new Happening(
                                System.nanoTime(),
                                "exit",
                                new TreeMap<>(
                                    Map.of("node", exec.node(), "status", status, "output", file)),
                                "exit " + status + " in " + exec.node() + ": " + text)))));
    return new Happening(
        nanos,
        "exec",
        new TreeMap<>(Map.of("node", exec.node(), "command", exec.command(), "output", file)),
        "exec in " + exec.node() + ": " + text);
  }

  void finish() {
    started.forEach(
        each -> each.process().endsWithin(GRACE.minusNanos(System.nanoTime() - each.nanos())));
    started.forEach(each -> each.process().signal(LabProcess.Signal.TERM));
    Waiting.completes(
        CompletableFuture.allOf(
            started.stream().map(Started::recorded).toArray(CompletableFuture<?>[]::new)),
        GRACE);
  }
}
