package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.kills.Blow;
import io.haulbed.orchestrator.kills.Sabotage;
import io.haulbed.orchestrator.kills.Victim;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Every blow to every process of a run. The property {@code kills.victims} can name some. */
record KillsBenchmark(Path scratch, Scoreboard board) {
  void run() throws IOException {
    List<Sabotage.Outcome> outcomes = new ArrayList<>();
    int wrongStatuses = 0;
    for (Victim victim : victims()) {
      Sabotage.Damage damage =
          Sabotage.of(
              Stream.of(Blow.values()).map(blow -> new Sabotage.Strike(victim, blow)).toList(),
              Files.createTempDirectory(scratch, "kills"));
      damage
          .outcomes()
          .forEach(each -> System.out.println((each.isHonest() ? "  " : "  WRONG ") + each));
      outcomes.addAll(damage.outcomes());
      wrongStatuses += damage.status() == 3 ? 0 : 1;
    }
    board.atMost(
        "runs that hid their signal, of " + outcomes.size(),
        0,
        "",
        List.of(outcomes.stream().filter(each -> !each.isHonest()).count()));
    board.atMost("campaigns with a status other than 3", 0, "", List.of(wrongStatuses));
    board.atMost(
        "from a death to the stored failure",
        5,
        "s",
        seconds(outcomes, blow -> blow != Blow.FREEZE && blow != Blow.PAUSE));
    board.atMost(
        "from a freeze to the stored failure",
        10,
        "s",
        seconds(outcomes, blow -> blow == Blow.FREEZE));
  }

  private static List<Victim> victims() {
    String named = System.getProperty("kills.victims");
    return named == null
        ? List.of(Victim.values())
        : Stream.of(named.split(",", -1)).map(Victim::valueOf).toList();
  }

  private static List<Double> seconds(List<Sabotage.Outcome> outcomes, Predicate<Blow> which) {
    return outcomes.stream()
        .filter(each -> which.test(each.strike().blow()))
        .map(each -> each.delay().toMillis() / 1000.0)
        .toList();
  }
}
