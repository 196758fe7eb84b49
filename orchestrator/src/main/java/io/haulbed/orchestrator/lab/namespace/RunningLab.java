package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/**
 * A lab that some orchestrator of this user holds. Labs are found by their holder processes, so
 * there is no registry on the host that a crash could leave stale.
 *
 * @param command the command that made it: {@code up} or {@code run}
 * @param pid the holder's process ID
 */
public record RunningLab(String name, String command, long pid) {
  /** The caller's labs, by name, without those in containers, whose processes root sees too. */
  public static List<RunningLab> all() {
    int user = Proc.user("self");
    List<RunningLab> labs = new ArrayList<>();
    for (String process :
        requireNonNull(
            new File("/proc").list((folder, entry) -> Character.isDigit(entry.charAt(0))))) {
      String[] words = Proc.read("/proc/" + process + "/cmdline").split("\0", -1);
      int marker = words.length - 4;
      if (marker > 0
          && words[0].equals("unshare")
          && words[marker].equals(Holder.MARKER)
          && Proc.user(process) == user
          && Proc.sharesPidNamespace(process)) {
        labs.add(new RunningLab(words[marker + 1], words[marker + 2], Long.parseLong(process)));
      }
    }
    // A holder's child shares its command line for a moment after the fork.
    Set<Long> children =
        labs.stream()
            .flatMap(lab -> Proc.child(lab.pid()).stream().boxed())
            .collect(Collectors.toSet());
    return labs.stream()
        .filter(lab -> !children.contains(lab.pid()))
        .sorted(Comparator.comparing(RunningLab::name))
        .toList();
  }

  public static List<RunningLab> named(String name) {
    return all().stream().filter(lab -> lab.name().equals(name)).toList();
  }

  /** The lab's {@link Lab#privateFolder()}. */
  public Path privateFolder() {
    return Holder.outside(
        Proc.child(pid).orElseThrow(() -> new LabException("lab " + name + " has ended")),
        Holder.FOLDER);
  }

  /** Ends the lab whatever state it is in, and waits until its processes are gone. */
  public void remove() {
    Optional<ProcessHandle> owner =
        ProcessHandle.of(pid)
            .flatMap(ProcessHandle::parent)
            .filter(parent -> parent.info().command().orElse("").endsWith("/java"));
    if (command.equals("run") && owner.isPresent()) {
      // Like Ctrl-C, this lets the run keep its results so far.
      owner.get().destroy();
      Waiting.until(Duration.ofSeconds(20), () -> !Proc.isRunning(pid));
    }
    Optional<ProcessHandle> keeper = owner.filter(parent -> command.equals("up"));
    Proc.child(pid)
        .ifPresent(init -> ProcessHandle.of(init).ifPresent(ProcessHandle::destroyForcibly));
    BooleanSupplier gone =
        () ->
            !Proc.isRunning(pid) && keeper.filter(parent -> Proc.isRunning(parent.pid())).isEmpty();
    if (!Waiting.until(Duration.ofSeconds(30), gone) && Proc.isRunning(pid)) {
      throw new LabException("lab " + name + " (process " + pid + ") did not end within 30s");
    }
  }
}
