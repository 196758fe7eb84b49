package io.haulbed.orchestrator.labtests;

import static io.haulbed.orchestrator.labtests.Labs.HAULBED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.TimelineEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The shell and the SSH server, on one lab. */
@Timeout(120)
class ShellIT {
  /** Prints the terminal's size now and at each change. */
  static final String SIZES = "trap 'stty size' WINCH; stty size; while sleep 0.1; do :; done";

  @TempDir static Path folder;
  private static LiveLab lab;
  private static SshSite site;

  @BeforeAll
  static void up() throws IOException {
    lab =
        HAULBED.up(
            Labs.write(
                folder,
                "{topology: {ring: 3}, nodes: {lab: host}, links: [{endpoints: [lab, s1]}]}"));
    site = new SshSite(lab.name(), folder, "--peer-timeout=3s");
  }

  @AfterAll
  static void theServerEndsWithTheLab() {
    lab.close();
    try (SshSite ending = site) {
      await().until(() -> !ending.server().isAlive());
    }
  }

  private static Output script(String text) throws IOException {
    return Labs.feed(HAULBED.process("shell", lab.name()).start(), text);
  }

  private static boolean runs(String command) {
    return ProcessHandle.allProcesses()
        .anyMatch(process -> process.info().commandLine().orElse("").endsWith("/" + command));
  }

  @Test
  void aScriptGoesOnAfterMistakes() throws IOException {
    Output output =
        script(
            """
            # Mininet's habits
            h1 cat
            pingal
            link s1 s9 down
            h1 exit 7
            net
            pingall
            h1 ping -c 1 h2 | grep -o '1 received'
            path h1 h2
            flows s1
            routes h1
            modes
            h2 ping -i 0.1 -c 100 h3 &
            capture h2 s2 -c 1 --filter icmp
            """);

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.stderr())
        .contains(
            "line 3: ", "did you mean pingall?", "line 4: ", "no node s9", "line 5: ", "status 7")
        .doesNotContain("line 1", "line 6", "line 7", "line 8", "line 9");
    assertThat(output.stdout())
        .startsWith("s1  eth1 -> h1:eth0")
        .contains(
            "(12/12 received)", "\n1 received\n", "h1 -> s1 -> s2 -> h2\n", "actions=CONTROLLER")
        .contains("10.0.0.0/8 dev eth0", "s2  sdn", "ICMP echo")
        .doesNotContain("\033");
  }

  @Test
  void execNeedsNoDashes() {
    assertThat(HAULBED.command("exec", lab.name(), "h1", "ping", "-c", "1", "h2").orThrow())
        .contains("1 received");
  }

  @Test
  void aSavedSessionReplaysAndItsLabIsGone(@TempDir Path own) throws IOException {
    Path source = Labs.write(own, "topology: {linear: 2}");
    ProcessBuilder shell =
        HAULBED.process(
            "shell", source.toString(), "--name=shell-own", "--set=defaults.link.rate=10Mbit");
    Output output =
        Labs.feed(
            shell.directory(own.toFile()).start(),
            """
            iperf h1 h2 --for 1s
            link s2 s1 set forward.delay=20ms
            h1 ping -c 3 -i 0.1 h2
            link s1 s2 down
            link s1 s2 down
            stop controller
            h1 echo replayed
            save 'my lab.yaml'
            save 'my lab.yaml'
            """);
    assertThat(output.stdout()).contains("Mbit/s received");
    assertThat(output.stderr()).containsOnlyOnce("error").contains("line 9: my lab.yaml exists");
    assertThat(RunningLab.named("shell-own")).isEmpty();
    Files.delete(source);

    RunResult run = HAULBED.run(own.resolve("my lab.yaml"), own.resolve("out")).runs().get(0);
    assertThat(run.timeline())
        .filteredOn(entry -> entry.plannedMs() != null)
        .extracting(TimelineEntry::type)
        .containsExactly("impair", "break", "stop", "exec");
    assertThat(run.flows().get("tcp-1").throughputBps()).isBetween(1_000_000L, 11_000_000L);
    assertThat(run.flows().get("ping-2").rttAvgMs()).isGreaterThan(20);
  }

  @Test
  void aRunCanBeWatchedAndSteered(@TempDir Path own) throws IOException {
    Process run =
        Labs.startRun(
            own, "{topology: {linear: 1}, duration: 60s, events: [{at: 0s, stop: controller}]}");
    try {
      Labs.awaitProgress(own, "stop controller");
      Output output =
          Labs.feed(
              HAULBED.process("shell", Labs.labOf(run)).start(),
              "start controller\nwatch --for 0\nsave");
      assertThat(output.orThrow())
          .contains("stop controller  (scenario)", "start controller", "linear: 1");
    } finally {
      run.destroy();
      run.onExit().join();
    }
  }

  @Test
  void theShellWorksOnATerminal() throws IOException {
    List<String> shell = Commands.join(HAULBED.launcher(), List.of("shell", lab.name()));
    try (Tmux screen = new Tmux(folder, shell)) {
      screen.type(">");
      screen.type("> pingall", "pinga", "Tab");
      screen.type("set delay=", "C-u", "link s2 s3 set de", "Tab");
      screen.type("delay 1ms\n\\S+>", "1ms", "Enter");
      screen.type("40 100", "h1 " + SIZES, "Enter");
      screen.resize(30, 90);
      screen.type("30 90");
      screen.type(">", "C-c");
      screen.type("ready", "h1 echo ready; read a; echo \"got $a\"", "Enter");
      screen.type("got é\n\\S+>", "é", "Enter");
      screen.type("impair s2--s3.*", "watch", "Enter");
      lab.breakLink("s1", "s3");
      // The controller may see the carrier go before the break is complete.
      screen.type("break s1--s3.*");
      screen.type("link-lost.*");
      lab.restoreLink("s1", "s3");
      screen.type(">", "C-c");
      screen.type("status 0", "C-d");
    }
    try (Tmux screen = new Tmux(folder, shell)) {
      screen.type(">");
      screen.type("> watch", "Up");
    }
  }

  @Test
  void sshPassesOnStreamsAndStatus() throws IOException {
    assertThat(site.ssh("in\n", "h1@server", "cat; hostname >&2; exit 7"))
        .isEqualTo(new Output(7, "in\n", "h1\n"));
    assertThat(site.ssh("", "h1@server", "kill -TERM $$").status()).isEqualTo(143);
    assertThat(site.ssh("x".repeat(5_000_000), "h1@server", "wc -c").orThrow())
        .isEqualTo("5000000\n");
    assertThat(site.ssh("", "h1@server", "head -c 5000000 /dev/zero").orThrow()).hasSize(5_000_000);
    assertThat(site.ssh("", "node+lab@server", "hostname").orThrow()).isEqualTo("lab\n");
    assertThat(site.ssh("", "lab@server", "nodes").orThrow()).isEqualTo("s1 s2 s3 h1 h2 h3 lab\n");
    assertThat(site.ssh("h1 true\nwatch --for 0\n", "-T", "lab@server").orThrow())
        .contains("h1 true  (ann)");
    assertThat(site.log()).contains("login 'h1' from 127.0.0.1", "(ann)");
  }

  @Test
  void sshRefusesClearly() throws IOException {
    assertThat(Labs.feed(site.start("eve", "h1@server", "true"), "").stderr())
        .contains("Permission denied (publickey)");
    Output unknown = site.ssh("", "h9@server", "true");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.stderr()).contains("no node h9; did you mean h1?");
    assertThat(site.ssh("", "-W", "127.0.0.1:2222", "h1@server").stderr())
        .contains("forwarding failed");
    assertThat(
            site.ssh(
                    "",
                    "-oExitOnForwardFailure=yes",
                    "-R",
                    "2223:127.0.0.1:2222",
                    "h1@server",
                    "true")
                .stderr())
        .contains("forwarding failed");
    assertThat(site.log()).contains("is not authorized", "refused 'h9'");
    assertThat(Files.readString(folder.resolve("progress.txt")))
        .contains("root on this server's files", "SHA256:");
  }

  @Test
  void sshGivesARealTerminal() throws IOException {
    assertTerminals(site, folder);
  }

  @Test
  void sshRunsAFullScreenProgram() throws IOException {
    try (Tmux screen = new Tmux(folder, site.client("ann", "h1@server"))) {
      screen.type("[#$]");
      screen.type("^1\n2\n.*\n39\n:", "seq 500 | LESS= LESSHISTFILE=- less", "Enter");
      screen.type("^2\n3\n.*\n40\n:", "j");
      screen.resize(30, 90);
      screen.type("\n500\n\\(END\\)", "G");
      screen.type("^1\n2\n.*\n29\n:", "g");
      // The shell's screen comes back, without the pages.
      screen.type("less\n[^\n]*[#$]", "q");
    }
  }

  static void assertTerminals(SshSite site, Path folder) throws IOException {
    try (Tmux screen = new Tmux(folder, site.client("ann", "h1@server"))) {
      screen.type("[#$]");
      screen.type("40 100", "sh -c \"" + SIZES + "\"", "Enter");
      screen.resize(30, 90);
      screen.type("30 90");
      screen.type("[#$]", "C-c");
      screen.type("status 5", "exit 5", "Enter");
    }
    try (Tmux screen = new Tmux(folder, site.client("ann", "lab@server"))) {
      screen.type(">");
      screen.type("> pingall", "C-x", "C-e", "pinga", "Tab");
      screen.type("40 100", "C-u", "h1 " + SIZES, "Enter");
      screen.resize(30, 90);
      screen.type("30 90");
      screen.type(">", "C-c");
      screen.type("listening on.*", "capture h1 s1", "Enter");
      screen.type("packets? captured.*>", "C-c");
      screen.type("status 0", "C-d");
    }
  }

  @Test
  void aDeadPeersProgramsEnd() throws IOException {
    Process client = site.start("ann", "h1@server", "sleep 7001 | cat");
    try {
      await().until(() -> runs("sleep 7001"));
      Labs.shell("kill -STOP $1", "" + client.pid()).orThrow();
      await().atMost(Duration.ofSeconds(30)).until(() -> !runs("sleep 7001"));
      assertThat(site.log()).contains("the peer does not answer");
    } finally {
      client.destroyForcibly();
    }
  }
}
