package io.haulbed.orchestrator.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.kills.Narration;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * One long campaign, a third of whose runs end in SIGKILL. The first command makes a long unbroken
 * stretch, in which growth would show. Each later one resumes, and is killed in its first or second
 * run.
 */
final class SoakBenchmark {
  private static final String SCENARIO =
      """
      name: soak
      duration: 600ms
      topology: {linear: 2}
      defaults: {link: {delay: 2ms, rate: 50Mbit}}
      traffic:
        bulk: {type: tcp, from: h1, to: h2, rate: 5Mbit}
        probe: {type: ping, from: h1, to: h2, interval: 20ms}
      events: [{at: 300ms, impair: all, delay: 3ms}]
      expect: [probe.rtt >= 4ms, bulk.throughput > 0bit]
      """;

  private static final Duration PLAYING = Duration.ofMillis(600);

  /** About what a run's series, its result and the list of all runs take to write. */
  private static final Duration WRITING = Duration.ofMillis(30);

  private static final Duration LINGERING = Duration.ofMinutes(3);

  /** Every so many of the resumed commands finish a run before the one that they die in. */
  private static final int FINISHING_EVERY = 4;

  private enum Stage {
    BUILDING,
    PLAYING,
    WRITING
  }

  private final Path folder;
  private final Path out;
  private final Scoreboard board;
  private final int runs = Integer.getInteger("soak.runs", 200);
  private final Random random = new Random(Long.getLong("soak.seed", 1));
  private final StoredRuns stored;
  private final Set<String> leftovers = new TreeSet<>();
  private final List<String> unpassed = new ArrayList<>();
  private final List<Double> cleanUpSeconds = new ArrayList<>();
  private boolean sawLivingLab;
  private Duration building = Duration.ofDays(1);

  SoakBenchmark(Path scratch, Scoreboard board) {
    folder = scratch.resolve("soak");
    out = folder.resolve("out");
    stored = new StoredRuns(out);
    this.board = board;
  }

  void run() throws IOException {
    assertThat(runs).as("soak.runs").isGreaterThanOrEqualTo(9);
    long start = System.nanoTime();
    List<Stage> kills = new ArrayList<>();
    while (3 * kills.size() < runs) {
      kills.add(Stage.values()[kills.size() % Stage.values().length]);
    }
    Collections.shuffle(kills, random);
    int stretch = runs - kills.size() - (kills.size() - 1) / FINISHING_EVERY;
    // A run that is killed while it writes may count as finished, and work must not run out.
    int repeat = runs - kills.size() + Collections.frequency(kills, Stage.WRITING) + 2;
    try (StandInHost host = new StandInHost(folder.resolve("tmp"))) {
      Files.writeString(folder.resolve("soak.yaml"), SCENARIO + "repeat: " + repeat + "\n");
      Growth growth = playStretch(host, stretch, kills.get(0));
      for (int i = 1; i < kills.size(); i++) {
        try (Narration command = resume(host)) {
          if (i % FINISHING_EVERY == 0) {
            finishRun(host, command, () -> {});
          }
          awaitMoment(host, command, kills.get(i));
        }
        inspect(host);
      }
      complete(host, repeat);
      awaitNamespaces(host);
      board.note("runs", "", List.of(runs));
      board.note("of them killed", "", List.of(kills.size()));
      board.note("minutes", "", List.of(Usage.secondsSince(start) / 60));
      expectNone("things left behind", leftovers);
      expectNone("finished results lost or changed", stored.harmedInTheEnd());
      expectNone("undisturbed runs that did not pass", unpassed);
      board.note("from SIGKILL until no process is left", "s", cleanUpSeconds);
      growth.report(board);
    }
  }

  private Growth playStretch(StandInHost host, int length, Stage kill) throws IOException {
    Growth growth;
    try (Narration command = resume(host)) {
      growth = new Growth(command.process().pid(), length);
      for (int i = 0; i < length; i++) {
        finishRun(
            host,
            command,
            () -> {
              sawLivingLab = sawLivingLab || seesLab(host);
              growth.read();
            });
      }
      assertThat(sawLivingLab).as("the search for leftovers finds a living lab").isTrue();
      awaitMoment(host, command, kill);
    }
    growth.removeSocket();
    inspect(host);
    return growth;
  }

  private static boolean seesLab(StandInHost host) {
    return host.additions().stream().anyMatch(each -> each.startsWith("process ovs-vswitchd"))
        && host.namespaces() > 0;
  }

  private void finishRun(StandInHost host, Narration command, Runnable atEvent) throws IOException {
    String runFolder = awaitRunFolder(command);
    long start = System.nanoTime();
    awaitPlaying(host, command);
    building = Collections.min(List.of(building, Duration.ofNanos(System.nanoTime() - start)));
    command.await("impair");
    atEvent.run();
    String outcome = command.await("): ");
    if (outcome.contains("): passed")) {
      stored.announced(runFolder);
    } else {
      unpassed.add(outcome);
    }
  }

  private void awaitMoment(StandInHost host, Narration command, Stage stage) {
    Path runFolder = out.resolve(awaitRunFolder(command));
    if (stage != Stage.BUILDING) {
      awaitPlaying(host, command);
    }
    if (stage == Stage.WRITING) {
      awaitWriting(runFolder, ResultsFolder.SERIES);
    }
    pauseUpTo(
        switch (stage) {
          case BUILDING -> building;
          case PLAYING -> PLAYING;
          case WRITING -> WRITING;
        });
  }

  /** Beyond the count: one kill while the tables and the report are written, and a clean end. */
  private void complete(StandInHost host, int repeat) throws IOException {
    try (Narration command = resume(host)) {
      command.await("run " + repeat + "/" + repeat);
      awaitWriting(out, ResultsFolder.JUNIT);
      pauseUpTo(WRITING.multipliedBy(5));
    }
    inspect(host);
    try (Narration command = resume(host)) {
      assertThat(command.exitStatus()).as("the finished campaign's status").isLessThan(2);
    }
    inspect(host);
    assertThat(ResultsFolder.read(out).runs()).hasSize(repeat);
    stored.find(".partial").forEach(file -> leftovers.add("file " + file));
  }

  /** A closed TCP socket whose peer is gone keeps its namespace until the kernel gives up on it. */
  private void awaitNamespaces(StandInHost host) {
    long start = System.nanoTime();
    board.note("namespaces lingering at the end", "", List.of(host.namespaces()));
    while (host.namespaces() > 0 && Usage.secondsSince(start) < LINGERING.toSeconds()) {
      LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    }
    board.note("waited for them", "s", List.of(Usage.secondsSince(start)));
    board.atMost("namespaces left behind", 0, "", List.of(host.namespaces()));
  }

  private Narration resume(StandInHost host) throws IOException {
    String scenario = folder.resolve("soak.yaml").toString();
    return new Narration(
        host.adopt(
            Haulbed.installed().process("run", scenario, "--out", out.toString(), "--resume")));
  }

  private void inspect(StandInHost host) throws IOException {
    long start = System.nanoTime();
    if (!Waiting.until(Duration.ofSeconds(30), () -> leftovers.containsAll(host.additions()))) {
      leftovers.addAll(host.additions());
    }
    cleanUpSeconds.add(Usage.secondsSince(start));
    stored.check();
  }

  /** Waits for the next run to begin building, and returns the folder of this attempt at it. */
  private String awaitRunFolder(Narration command) {
    int number = Integer.parseInt(command.await(": starting").replaceAll("run (\\d+)/.*", "$1"));
    command.await("building");
    String first = String.format(Locale.ROOT, "runs/%04d", number);
    String latest = first;
    for (int retry = 1; Files.exists(out.resolve(first + "-retry-" + retry)); retry++) {
      latest = first + "-retry-" + retry;
    }
    return latest;
  }

  private static void awaitPlaying(StandInHost host, Narration command) {
    command.await("waiting for the network");
    host.followNamespacesOf(command.process());
    command.await("playing");
  }

  /** Looks far more often than {@link Waiting} does, since a file takes only milliseconds. */
  private static void awaitWriting(Path folder, String file) {
    long start = System.nanoTime();
    while (Stream.of(file, "." + file + ".partial").map(folder::resolve).noneMatch(Files::exists)) {
      assertThat(Usage.secondsSince(start)).as("the wait for " + file).isLessThan(60);
      LockSupport.parkNanos(500_000);
    }
  }

  private void pauseUpTo(Duration longest) {
    LockSupport.parkNanos((long) (random.nextDouble() * longest.toNanos()));
  }

  private void expectNone(String what, Collection<String> found) {
    board.atMost(what, 0, "", List.of(found.size()));
    found.forEach(each -> System.out.println("  " + each));
  }
}
