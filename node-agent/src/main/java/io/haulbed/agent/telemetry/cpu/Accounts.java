package io.haulbed.agent.telemetry.cpu;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns scans of the processes into CPU time per network namespace.
 *
 * <p>A child's whole time is added to its parent's when it is reaped. That catches children too
 * short-lived for any scan, but the part that scans have already counted must be taken off.
 */
final class Accounts {
  private Map<Integer, Task> before = Map.of();

  /** By process: counted time of dead children that it had not yet been credited with. */
  private Map<Integer, Long> unsettled = Map.of();

  /** The ticks used since the last scan, by namespace. */
  Map<String, Long> update(Map<Integer, Task> scan) {
    Map<Integer, Long> counted = countedOfTheDead(scan);
    Map<Integer, Task> now = new HashMap<>();
    Map<Integer, Long> stillUnsettled = new HashMap<>();
    Map<String, Long> used = new HashMap<>();
    scan.forEach(
        (pid, seen) -> {
          Task then = same(before.get(pid), seen);
          // A zombie has left its namespace: it is where it last was, or else with its parent.
          Task kin = then == null ? scan.get(seen.parent()) : then;
          Task task = kin != null && seen.namespace().isEmpty() ? seen.in(kin.namespace()) : seen;
          long own = Math.max(0, task.own() - (then == null ? 0 : then.own()));
          long reaped = task.reaped() - (then == null ? 0 : then.reaped());
          long carried = then == null ? 0 : unsettled.getOrDefault(pid, 0L);
          long uncounted = Math.max(0, reaped - carried) - counted.getOrDefault(pid, 0L);
          if (uncounted < 0) {
            // The parent was read just before it reaped. If it never does, one scan ends the wait.
            stillUnsettled.put(pid, -uncounted);
          }
          used.merge(task.namespace(), own + Math.max(0, uncounted), Long::sum);
          now.put(pid, task);
        });
    before = now;
    unsettled = stillUnsettled;
    return used;
  }

  /** By nearest living ancestor, the time already counted of the processes that have gone. */
  private Map<Integer, Long> countedOfTheDead(Map<Integer, Task> scan) {
    Map<Integer, Long> counted = new HashMap<>();
    before.forEach(
        (pid, task) -> {
          if (same(scan.get(pid), task) == null) {
            long time = task.own() + task.reaped() + unsettled.getOrDefault(pid, 0L);
            counted.merge(heir(task, scan), time, Long::sum);
          }
        });
    return counted;
  }

  private int heir(Task dead, Map<Integer, Task> scan) {
    int pid = dead.parent();
    // Bounded, since a scan is no snapshot and reused IDs could form a ring.
    for (int steps = 0; steps < before.size(); steps++) {
      Task ancestor = before.get(pid);
      if (ancestor == null || same(scan.get(pid), ancestor) != null) {
        break;
      }
      pid = ancestor.parent();
    }
    return pid;
  }

  private static @Nullable Task same(@Nullable Task candidate, Task task) {
    return candidate != null && candidate.started() == task.started() ? candidate : null;
  }
}
