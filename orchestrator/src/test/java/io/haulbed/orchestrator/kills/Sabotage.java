package io.haulbed.orchestrator.kills;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A campaign in which one process of each run gets a signal. */
public final class Sabotage {
  private static final int SIGCONT = 18;

  /** The events only tell the time: the first is for most blows, the last for the late ones. */
  private static final String SCENARIO =
      """
      topology: {linear: 2}
      traffic:
        bulk: {type: tcp, from: h1, to: h2, rate: 2Mbit}
        probe: {type: ping, from: h1, to: h2, interval: 20ms}
      events:
        - {at: 300ms, impair: all, delay: 1ms}
        - {at: 1400ms, impair: all, delay: 2ms}
      capture: [[s1, s2]]
      expect: [probe.loss <= 100%]
      sweep:
        strike:
      """;

  /** One run's fate. One that is to last until it fails cannot be too short for its blow. */
  public record Strike(Victim victim, Blow blow) {
    private String duration() {
      return switch (blow) {
        case LATE_KILL, LATE_TERM -> "1500ms";
        case PAUSE -> "2s";
        default -> victim == Victim.HOLDER && blow != Blow.KILL ? "1500ms" : "60s";
      };
    }

    /** The holder ignores what it can, and has nothing to do during a run. */
    public boolean isHarmless() {
      return victim == Victim.HOLDER && blow != Blow.KILL && blow != Blow.LATE_KILL;
    }

    @Override
    public String toString() {
      return victim + "-" + blow;
    }
  }

  /**
   * What came of a strike.
   *
   * @param delay from the signal until the result was stored
   */
  public record Outcome(Strike strike, RunResult run, Duration delay) {
    /** Whether the run says what happened to it, and offers nothing as a good figure. */
    public boolean isHonest() {
      if (strike.isHarmless()) {
        return run.passed();
      }
      if (strike.blow() == Blow.PAUSE) {
        return !run.fidelity().trusted()
            && run.fidelity().reasons().stream().anyMatch(this::namesCause);
      }
      return run.status() == RunResult.Status.FAILED
          && namesCause(Objects.toString(run.error()).lines().findFirst().orElse(""))
          && run.playedMs() < 30_000
          && !run.passed()
          && !run.fidelity().trusted()
          && run.allFigures().isEmpty()
          && run.expectations().stream().noneMatch(Verdict::passed);
    }

    private boolean namesCause(String words) {
      return words.contains(strike.victim().title())
          && words.contains("suspended") == strike.blow().suspends();
    }

    @Override
    public String toString() {
      String cause =
          run.error() == null
              ? run.fidelity().reasons().toString()
              : run.error().lines().findFirst().orElse("");
      return strike + ": " + run.status() + " after " + delay.toMillis() + " ms: " + cause;
    }
  }

  /** The campaign's exit status, and an outcome for each strike. */
  public record Damage(int status, List<Outcome> outcomes) {}

  private Sabotage() {}

  /** The results go to {@code folder/out}. */
  public static Damage of(List<Strike> strikes, Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("kills.yaml"),
            SCENARIO + strikes.stream().map(Sabotage::variant).collect(Collectors.joining()));
    Path out = folder.resolve("out");
    List<Duration> delays = new ArrayList<>();
    try (Narration campaign =
        new Narration(
            Haulbed.installed().process("run", file.toString(), "--out", out.toString()))) {
      strikes.forEach(strike -> delays.add(deal(strike, campaign)));
      int status = campaign.exitStatus();
      List<RunResult> runs = ResultsFolder.read(out).runs();
      return new Damage(
          status,
          IntStream.range(0, strikes.size())
              .mapToObj(i -> new Outcome(strikes.get(i), runs.get(i), delays.get(i)))
              .toList());
    }
  }

  private static String variant(Strike strike) {
    return "    %s: {duration: %s, control.mode: %s}\n"
        .formatted(
            strike, strike.duration(), strike.victim().needsHybridNodes() ? "hybrid" : "sdn");
  }

  private static Duration deal(Strike strike, Narration campaign) {
    campaign.await("delay 1ms");
    int pid =
        (int)
            campaign
                .process()
                .descendants()
                .filter(strike.victim()::is)
                .findFirst()
                .orElseThrow()
                .pid();
    if (strike.blow().isLate()) {
      campaign.await("delay 2ms");
    }
    long start = System.nanoTime();
    Libc.kill(pid, strike.blow().signal());
    if (strike.blow() == Blow.PAUSE) {
      // Not by the run's events, which may be waiting for the victim.
      LockSupport.parkNanos(Duration.ofMillis(800).toNanos());
      Libc.kill(pid, SIGCONT);
    }
    campaign.await(strike.toString());
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
