package io.haulbed.agent.telemetry.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AccountsTest {
  private final Accounts accounts = new Accounts();

  /** Two trees of processes fork, work and are reaped at random, with IDs that are reused. */
  @Property(tries = 200, seed = "1")
  void eachScanGivesExactlyTheWorkDoneSinceTheLast(@ForAll long seed) {
    Random random = new Random(seed);
    Accounts books = new Accounts();
    Map<Integer, Task> tasks =
        new TreeMap<>(Map.of(1, task(0, 0, "a", 900, 70), 2, task(0, 0, "b", 0, 0)));
    books.update(tasks);
    Map<String, Long> done = new TreeMap<>(Map.of("a", 0L, "b", 0L));
    for (int step = 1; step < 300; step++) {
      List<Integer> pids = new ArrayList<>(tasks.keySet());
      int pid = pids.get(random.nextInt(pids.size()));
      Task task = Objects.requireNonNull(tasks.get(pid));
      int choice = random.nextInt(10);
      if (choice < 3) {
        tasks.putIfAbsent(3 + random.nextInt(8), task(pid, step, task.namespace(), 0, 0));
      } else if (choice < 6) {
        long work = random.nextInt(50);
        tasks.put(pid, plus(task, work, 0));
        done.merge(task.namespace(), work, Long::sum);
      } else if (choice == 9) {
        assertThat(books.update(tasks)).isEqualTo(done);
        done.replaceAll((namespace, work) -> 0L);
      } else if (pid > 2 && tasks.values().stream().noneMatch(other -> other.parent() == pid)) {
        tasks.remove(pid);
        tasks.computeIfPresent(
            task.parent(), (id, parent) -> plus(parent, 0, task.own() + task.reaped()));
      }
    }
  }

  @Test
  void aParentThatWasReadJustBeforeItReapedGivesNoSpike() {
    accounts.update(Map.of(1, task(0, 0, "a", 0, 0), 2, task(1, 5, "a", 5000, 0)));

    assertThat(accounts.update(Map.of(1, task(0, 0, "a", 3, 0)))).containsEntry("a", 3L);
    assertThat(accounts.update(Map.of(1, task(0, 0, "a", 3, 5020)))).containsEntry("a", 20L);
  }

  @Test
  void aProcessThatMovesInBringsNoPastAndZombiesStillCount() {
    Task parent = task(0, 0, "b", 0, 0);
    accounts.update(Map.of(1, parent, 2, task(1, 5, "b", 5000, 0)));

    assertThat(accounts.update(Map.of(1, parent, 2, task(1, 5, "a", 5010, 0))))
        .isEqualTo(Map.of("a", 10L, "b", 0L));
    assertThat(
            accounts.update(Map.of(1, parent, 2, task(1, 5, "", 5017, 0), 3, task(1, 9, "", 4, 0))))
        .isEqualTo(Map.of("a", 7L, "b", 4L));
  }

  private static Task plus(Task task, long own, long reaped) {
    return task(
        task.parent(), task.started(), task.namespace(), task.own() + own, task.reaped() + reaped);
  }

  private static Task task(int parent, long started, String namespace, long own, long reaped) {
    return new Task(parent, started, namespace, own, reaped, false);
  }
}
