package io.haulbed.agent.telemetry.cpu;

import com.google.common.base.Splitter;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Measures the CPU load between one reading and the next, for all nodes at once. */
public final class CpuMeter {
  /** The unit of times in /proc, USER_HZ, is 100 a second wherever Java runs on Linux. */
  private static final double NANOS_PER_TICK = 1e7;

  // The times of /proc/stat, after its label. Those that follow are included in these.
  private static final int MACHINE_TIMES = 8;
  private static final int IDLE = 3;
  private static final int IO_WAIT = 4;

  /** Shares from 0 to 1: of all the machine's cores, and by namespace of one core. */
  public record Loads(OptionalDouble machine, Map<String, Double> namespaces) {
    private OptionalDouble of(String namespace) {
      Double share = namespaces.get(namespace);
      return share == null ? OptionalDouble.empty() : OptionalDouble.of(share);
    }
  }

  private record MachineTime(long busy, long total) {}

  private final Path proc;
  private final Set<String> namespaces = new HashSet<>();
  private final Accounts accounts = new Accounts();
  private Set<Stretch> stretches = Set.of();
  private boolean watchesMachine;
  private @Nullable MachineTime machineTime;
  private @Nullable Long scannedNanos;

  public CpuMeter(Path proc) {
    this.proc = proc;
  }

  /** Returns the way to pick the machine's load from a reading. */
  public Function<Loads, OptionalDouble> watchMachine() {
    watchesMachine = true;
    return Loads::machine;
  }

  /** Returns the way to pick the load of this network namespace from a reading. */
  public Function<Loads, OptionalDouble> watch(Path namespace) throws IOException {
    String name = "net:[" + Files.getAttribute(namespace, "unix:ino") + "]";
    namespaces.add(name);
    return loads -> loads.of(name);
  }

  /** Blocks on /proc. The first reading has no loads. */
  public Loads read(long nanos) throws IOException {
    return new Loads(
        watchesMachine ? machineLoad() : OptionalDouble.empty(),
        namespaces.isEmpty() ? Map.of() : namespaceLoads(nanos));
  }

  private Map<String, Double> namespaceLoads(long nanos) throws IOException {
    Map<Integer, Task> tasks = Task.scan(proc);
    Map<String, Long> used = accounts.update(tasks);
    Map<String, Double> loads = new HashMap<>();
    if (scannedNanos != null && nanos - scannedNanos > 0) {
      double ticks = (double) (nanos - scannedNanos) / NANOS_PER_TICK;
      for (String namespace : namespaces) {
        loads.put(namespace, Math.min(1, (double) used.getOrDefault(namespace, 0L) / ticks));
      }
    }
    saturated(tasks).forEach(namespace -> loads.replace(namespace, 1.0));
    scannedNanos = nanos;
    return loads;
  }

  /**
   * The namespaces in which work of the lowest priority has wanted a core since the last scan. On a
   * busy machine it gets next to none, but on the node's own hardware it would fill one.
   */
  private List<String> saturated(Map<Integer, Task> tasks) {
    Set<Stretch> before = stretches;
    stretches = new HashSet<>();
    tasks.forEach(
        (pid, task) -> {
          if (task.yields() && namespaces.contains(task.namespace())) {
            stretches.addAll(Stretch.of(proc.resolve(pid.toString()), task.namespace()));
          }
        });
    return stretches.stream().filter(before::contains).map(Stretch::namespace).toList();
  }

  private OptionalDouble machineLoad() throws IOException {
    List<Long> times;
    try (BufferedReader stat = Files.newBufferedReader(proc.resolve("stat"))) {
      times =
          Splitter.on(' ')
              .omitEmptyStrings()
              .splitToStream(String.valueOf(stat.readLine()))
              .skip(1)
              .limit(MACHINE_TIMES)
              .map(Long::valueOf)
              .toList();
    }
    long total = times.stream().mapToLong(Long::longValue).sum();
    MachineTime now = new MachineTime(total - times.get(IDLE) - times.get(IO_WAIT), total);
    MachineTime then = machineTime;
    machineTime = now;
    if (then == null || now.total() <= then.total()) {
      return OptionalDouble.empty();
    }
    double share = (double) (now.busy() - then.busy()) / (double) (now.total() - then.total());
    return OptionalDouble.of(Math.max(0, Math.min(1, share)));
  }
}
