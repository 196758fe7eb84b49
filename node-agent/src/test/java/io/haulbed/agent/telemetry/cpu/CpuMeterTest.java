package io.haulbed.agent.telemetry.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuMeterTest {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path proc;

  @Test
  void onlyTheBusyNamespaceRisesAndNoHigherThanOne() throws IOException {
    CpuMeter meter = new CpuMeter(proc);
    Path busy = Files.createFile(proc.resolve("busy"));
    Path idle = Files.createFile(proc.resolve("idle"));
    Function<CpuMeter.Loads, OptionalDouble> ofBusy = meter.watch(busy);
    Function<CpuMeter.Loads, OptionalDouble> ofIdle = meter.watch(idle);
    process(10, busy, 100);
    process(11, idle, 100);
    // One that ends between the listing and the reading.
    Files.createDirectory(proc.resolve("12"));
    assertThat(ofBusy.apply(meter.read(0))).isEmpty();

    process(10, busy, 175);
    CpuMeter.Loads loads = meter.read(2 * SECOND);
    assertThat(ofBusy.apply(loads)).hasValue(0.75);
    assertThat(ofIdle.apply(loads)).hasValue(0);

    process(10, busy, 900);
    assertThat(ofBusy.apply(meter.read(4 * SECOND))).hasValue(1);
  }

  @Test
  void workOfTheLowestPriorityThatNeverSleepsFillsItsNodeEvenIfItGetsNoCore() throws IOException {
    CpuMeter meter = new CpuMeter(proc);
    Path node = Files.createFile(proc.resolve("node"));
    Function<CpuMeter.Loads, OptionalDouble> load = meter.watch(node);
    process(10, node, 100);
    thread("R (running)", 5);
    meter.read(0);
    assertThat(load.apply(meter.read(SECOND))).as("at the usual priority").hasValue(0);

    Path stat = proc.resolve("10/stat");
    Files.writeString(stat, Files.readString(stat).replace(" 20 0 1 ", " 39 19 1 "));
    meter.read(2 * SECOND);
    assertThat(load.apply(meter.read(3 * SECOND))).hasValue(1);

    thread("R (running)", 6);
    assertThat(load.apply(meter.read(4 * SECOND))).as("after a sleep").hasValue(0);
    thread("S (sleeping)", 7);
    meter.read(5 * SECOND);
    assertThat(load.apply(meter.read(6 * SECOND))).as("asleep").hasValue(0);
  }

  private void thread(String state, int sleeps) throws IOException {
    Files.writeString(
        Files.createDirectories(proc.resolve("10/task/14")).resolve("status"),
        "Name:\tR\nState:\t%s\nvoluntary_ctxt_switches:\t%d\nnonvoluntary_ctxt_switches:\t9\n"
            .formatted(state, sleeps));
  }

  @Test
  void theMachineIsBusyUnlessIdleOrWaitingForInput() throws IOException {
    CpuMeter meter = new CpuMeter(proc);
    Function<CpuMeter.Loads, OptionalDouble> machine = meter.watchMachine();
    Files.writeString(proc.resolve("stat"), "cpu  10 0 10 100 0 0 0 0 5 0\ncpu0 1 2\n");
    assertThat(machine.apply(meter.read(0))).isEmpty();
    Files.writeString(proc.resolve("stat"), "cpu  40 0 25 240 10 0 5 0 25 0\ncpu0 1 2\n");
    assertThat(machine.apply(meter.read(SECOND))).hasValue(0.25);
  }

  @Test
  void findsThisProcessInItsRealNamespace() throws IOException {
    Task self = Task.scan(Path.of("/proc")).get((int) ProcessHandle.current().pid());
    Object inode = Files.getAttribute(Path.of("/proc/self/ns/net"), "unix:ino");

    assertThat(self)
        .isNotNull()
        .returns("net:[" + inode + "]", Task::namespace)
        .matches(task -> task.own() > 0);
  }

  /** It has spent the ticks in user mode, and as many again in the kernel. */
  private void process(int pid, Path namespace, int ticks) throws IOException {
    Path link = Files.createDirectories(proc.resolve(pid + "/ns")).resolve("net");
    Files.deleteIfExists(link);
    Files.createSymbolicLink(
        link, Path.of("net:[" + Files.getAttribute(namespace, "unix:ino") + "]"));
    Files.writeString(
        proc.resolve(pid + "/stat"),
        pid + " (a) b 7) S 1 2 3 4 5 6 7 8 9 10 " + ticks + " " + ticks + " 0 0 20 0 1 0 55 1 2\n");
  }
}
