package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --host} against OpenSSH's server. The hosts are those of the site's SSH config. */
@Tag("remote")
class HostIT {
  private static final String PAIR = "topology: {linear: 2}\n";
  private static final String PING = "traffic: {probe: {type: ping, from: h1, to: h2}}\n";

  @TempDir static Path top;
  private static Site site;

  @BeforeAll
  static void start() throws IOException {
    site = new Site("ssh", top);
    site.write("study.yaml", PAIR + "study: {name: paths}\nrepeat: 4\n");
  }

  @AfterAll
  static void stop() throws IOException {
    site.close();
  }

  @Test
  void aLabRunsWithItsFilesAndGivesItsStatus() throws IOException {
    site.write("profiles/slow.yaml", "delay: 20ms\n");
    site.write(Site.ODD + "/say.sh", "echo from the script\n");
    site.write(
        Site.ODD + "/it's.yaml",
        PAIR
            + PING
            + """
            duration: 2s
            defaults: {link: {profile: ../profiles/slow.yaml}}
            events: [{at: 0s, exec: h1, command: [sh, say.sh]}]
            expect: [probe.rtt < 10ms]
            """);
    String out = Site.ODD + "/out $x";
    String name = "name=a 'b' \"c\" $HOME `d`";
    Output run =
        site.haulbed("run", Site.ODD + "/it's.yaml", "--host=server", "--out", out, "--set", name);

    assertThat(run.status()).as(run.toString()).isEqualTo(1);
    assertThat(run.stdout()).contains("results are in " + out);
    Results results = ResultsFolder.read(site.path(out));
    assertThat("name=" + results.scenario()).isEqualTo(name);
    assertThat(results.runs().get(0).allFigures().get("probe.rtt").value()).isGreaterThan(40);
    assertThat(site.shell("grep -r 'from the script' it*/out*/runs").status()).isZero();
  }

  @Test
  void aShardGoesThroughAJumpHostAndResumesWithTheAgentsKey() throws IOException {
    site.haulbed("run", "study.yaml", "--host=behind", "--shard=1/2", "--out=half").orThrow();
    List<RunResult> half = ResultsFolder.read(site.path("half")).runs();
    assertThat(half).hasSize(2);

    Output rest = site.haulbed("run", "half", "--resume", "--shard=1/1", "--host=by-agent");
    assertThat(rest.status()).as(rest.toString()).isZero();
    assertThat(rest.stderr()).doesNotContain("sending Haulbed");
    assertThat(ResultsFolder.read(site.path("half")).runs()).hasSize(4).containsAll(half);
  }

  @Test
  void aPaperIsReproducedByAUserWithoutSudo() throws IOException {
    site.write("far.yaml", "delay: 3ms\n");
    site.write(
        "paper/one.yaml",
        PAIR + "study: {name: paths}\ndefaults: {link: {profile: ../far.yaml}}\n");
    site.haulbed("reproduce", "paper", "--host=bob@server", "--out=whole").orThrow();
    assertThat(site.path("whole/report.html")).exists();
    assertThat(ResultsFolder.read(site.path("whole/one")).passed()).isTrue();
  }

  @Test
  void aUserWithoutSudoGetsALabWithoutRoot() throws IOException {
    site.write("plain.yaml", PAIR + PING + "duration: 1s\n");
    Output run = site.haulbed("run", "plain.yaml", "--host=bob@server", "--out=plain");

    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.stderr()).contains("without root");
  }

  @Test
  void aFailedLoginNamesItsRemedyAndCreatesNothing() throws IOException {
    Map<String, String> remedies =
        Map.of(
            "unknown", "logging in once with `ssh unknown`",
            "revoked", "unknown or revoked",
            "changed", "ssh-keygen -R '[127.0.0.1]:2222'",
            "wrong-key", "accepts none of your keys",
            "closed", "Connection refused");
    for (var remedy : remedies.entrySet()) {
      Output run = site.haulbed("run", "study.yaml", "--host", remedy.getKey(), "--out=never");
      assertThat(run.stderr()).contains(remedy.getValue());
      assertThat(run.status()).isEqualTo(3);
    }
    Output wrong = site.haulbed("run", "study.yaml", "--host=closed", "--set=repeat=x");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(site.path("never")).doesNotExist();
  }

  @Test
  void aRunOutlivesItsConnectionAndItsClientUntilCtrlC() throws IOException {
    site.write("long.yaml", PAIR + PING + "duration: 10min\n");
    Site.Started first = site.start("run", "long.yaml", "--host=impatient", "--out=long");
    first.awaitProgress("at 5s");
    try {
      site.shell("ip link set lo down").orThrow();
      Output lost = first.end();
      assertThat(lost.status()).isEqualTo(3);
      assertThat(lost.stderr()).containsSubsequence("was lost", "attach " + site.path("long"));
    } finally {
      site.shell("ip link set lo up").orThrow();
    }
    assertThat(site.haulbed("run", "long.yaml", "--out=long").status()).isEqualTo(2);
    site.shell("sed -i 's/Host impatient/Host nobody/' .ssh/config").orThrow();

    Site.Started second = site.start("attach", "long");
    second.awaitProgress("at 5s");
    site.signal(second, "TERM");
    assertThat(second.end().status()).isEqualTo(143);

    Site.Started third = site.start("attach", "long");
    third.awaitProgress("at 15s");
    site.signal(third, "INT");
    assertThat(third.end().status()).isEqualTo(130);
    RunResult run = ResultsFolder.read(site.path("long")).runs().get(0);
    assertThat(run.status()).isEqualTo(RunResult.Status.INTERRUPTED);
    assertThat(run.playedMs()).isGreaterThanOrEqualTo(15_000);
  }

  @Test
  void aShellBringsItsOwnLabAndTakesItAlong() throws IOException {
    site.write("brief.yaml", PAIR + "name: brief\n");
    assertThat(
            site.shell("echo 'h1 ping -c1 h2' | \"$0\" shell brief.yaml --host=server").orThrow())
        .contains("1 received");
    assertThat(site.haulbed("list", "--host=server").orThrow()).doesNotContain("brief");
    assertThat(jobsWith("brief")).isEmpty();
  }

  @Test
  void aShellsFilesGoEvenIfItsClientIsKilled() throws IOException {
    site.write("cut.yaml", "name: cut-off\ntopology: {linear: 1}\n");
    site.write("commands", "h1 echo working >&2\nsleep 600\n");
    Site.Started shell = site.startShell("exec \"$0\" shell cut.yaml --host=server <commands");
    shell.awaitProgress("working");
    assertThat(jobsWith("cut-off")).isNotEmpty();

    site.signal(shell, "KILL");

    Site.eventually(() -> jobsWith("cut-off").isEmpty());
  }

  /** The files in the server's job folders that hold a text. */
  private static String jobsWith(String text) throws IOException {
    return Labs.shell("grep -rls \"$1\" \"$2\"/ada/.haulbed/jobs", text, top.toString()).stdout();
  }

  @Test
  void aContainerIsAskedOfTheOtherMachinesEngine() throws IOException {
    site.write("boxed.yaml", PAIR + "name: boxed\n");

    Output up = site.haulbed("up", "boxed.yaml", "--container", "--host=server");
    Output run =
        site.shell(
            "DOCKER_HOST=unix://$PWD/local.sock \"$0\" run boxed.yaml --set=duration=1s"
                + " --container --host=server --out=boxed");

    for (Output refused : List.of(up, run)) {
      assertThat(refused.stderr())
          .contains("no Docker engine answers at unix:///var/run/docker.sock");
      assertThat(refused.status()).isEqualTo(3);
    }
    assertThat(jobsWith("boxed")).isEmpty();
  }

  @Test
  void aLabThatIsUpTakesEveryCommand() throws IOException {
    site.write("pair.yaml", PAIR);
    site.write("my link.yaml", "delay: 7ms\n");
    assertThat(site.haulbed("up", "pair.yaml", "--host=server").orThrow()).isEqualTo("pair\n");
    assertThat(site.haulbed("list", "--host=server").orThrow()).contains("pair");
    assertThat(site.haulbed("flows", "pair", "s1", "--host=server").orThrow()).contains("actions");
    site.haulbed("link", "pair", "s1", "s2", "set", "profile=my link.yaml", "--host=server")
        .orThrow();
    assertThat(site.haulbed("inspect", "pair", "--host=server").orThrow()).contains("7ms");

    String script = "printf %s \"$0\"; printf oops >&2; exit 42";
    assertThat(
            site.haulbed("exec", "--host=server", "pair", "h1", "--", "sh", "-c", script, Site.ODD))
        .isEqualTo(new Output(42, Site.ODD, "oops"));
    assertThat(site.shell("seq 99999 | \"$0\" exec --host=server pair h1 wc -l").orThrow())
        .isEqualTo("99999\n");
    assertThat(site.shell("script -qec \"$0 exec --host=server pair h1 tty\" /dev/null").orThrow())
        .contains("/dev/pts/");

    Site.Started ping =
        site.start("exec", "--host=server", "pair", "h1", "ping", "-i", "0.2", "h2");
    site.haulbed(
            "capture", "pair", "s1", "s2", "-c3", "--filter=icmp", "-o", "a b", "--host=server")
        .orThrow();
    assertThat(Labs.count(site.path("a b"), "icmp")).isEqualTo(3);
    site.signal(ping, "INT");
    assertThat(ping.end().stdout()).contains("packets transmitted");

    String typed =
        "printf 'nodes\\nexit\\n' | script -qec \"$0 shell pair --host=server\" /dev/null";
    assertThat(site.shell("export TERM=xterm; " + typed).orThrow()).contains("s2");

    assertThat(jobsWith("^pair$").lines()).as("the scenario's and the profile's").hasSize(2);
    site.haulbed("down", "pair", "--host=server").orThrow();
    assertThat(jobsWith("^pair$\\|delay: 7ms")).isEmpty();
    assertThat(site.haulbed("inspect", "pair", "--host=server").status()).isEqualTo(2);
  }
}
