package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.kills.Blow;
import io.haulbed.orchestrator.kills.Sabotage;
import io.haulbed.orchestrator.kills.Sabotage.Strike;
import io.haulbed.orchestrator.kills.Victim;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run that loses a process says so. The benchmark group {@code kills} has every combination. */
class KillsIT {
  @TempDir Path folder;

  @Test
  void eachDeathFailsItsRunWithTheCauseAndTheCampaignGoesOn() throws IOException {
    Sabotage.Damage damage =
        Sabotage.of(
            List.of(
                new Strike(Victim.HOLDER, Blow.KILL),
                new Strike(Victim.RECEIVER, Blow.TERM),
                new Strike(Victim.TCPDUMP, Blow.INT),
                new Strike(Victim.IP, Blow.KILL),
                new Strike(Victim.OSPFD, Blow.TERM),
                new Strike(Victim.VSWITCHD, Blow.FREEZE)),
            folder);

    assertThat(damage.status()).isEqualTo(3);
    assertThat(damage.outcomes()).allMatch(Sabotage.Outcome::isHonest);
    assertThat(ResultsFolder.read(folder.resolve("out")).variants())
        .allSatisfy(variant -> assertThat(variant.figures()).isEmpty());
    assertThat(folder.resolve("out/junit.xml")).content().contains("errors=\"6\"", "skipped=\"6\"");
  }

  @Test
  void theLastMomentOfARunIsWatchedToo() {
    Output output =
        Labs.tryRun(
            folder,
            """
            duration: 500ms
            topology: {linear: 1}
            sweep:
              blow:
                kill:
                  events: [{at: 499ms, exec: s1, command: 'kill -KILL $(cat $OVS_RUNDIR/ovs-vswitchd.pid)'}]
                pause:
                  events:
                    - at: 400ms
                      exec: s1
                      command: 'p=$(cat $OVS_RUNDIR/ovsdb-server.pid); kill -STOP $p; sleep 0.2; kill -CONT $p'
            """);

    assertThat(output.status()).as(output.toString()).isEqualTo(3);
    List<RunResult> runs = ResultsFolder.read(folder.resolve("out")).runs();
    assertThat(runs.get(0).error()).contains("ovs-vswitchd of s1 exited with status 137");
    assertThat(runs.get(1).status()).isEqualTo(RunResult.Status.OK);
    assertThat(runs.get(1).fidelity().reasons())
        .contains("ovsdb-server of s1 was suspended for a while");
  }
}
