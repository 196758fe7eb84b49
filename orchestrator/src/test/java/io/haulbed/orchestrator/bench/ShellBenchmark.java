package io.haulbed.orchestrator.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.labtests.SshSite;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * How soon the shell and {@code exec} answer, and what SSH users cost, on the quickstart's grid.
 */
record ShellBenchmark(Path scratch, Scoreboard board) {
  private static final Haulbed HAULBED = Haulbed.installed();
  private static final int USERS = 30;

  void run() throws IOException {
    try (LiveLab lab = HAULBED.up(LabBenchmark.QUICKSTART)) {
      commands(lab);
      List<Double> millis = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        long start = System.nanoTime();
        lab.exec("h1", "true").orThrow();
        millis.add(1000 * Usage.secondsSince(start));
      }
      board.atMost("exec", 400, "ms", millis);
      connections(lab);
    }
  }

  /** Each command is followed by `nodes`, whose line marks the end of its output. */
  private void commands(LiveLab lab) throws IOException {
    Process shell = HAULBED.process("shell", lab.name()).redirectErrorStream(true).start();
    List<String> commands =
        List.of(
            "links",
            "net",
            "h1 true",
            "link s1 s2 down",
            "link s1 s2 up",
            "link s1 s2 set delay=2ms",
            "flows s5",
            "modes",
            "path h1 h9");
    List<Double> millis = new ArrayList<>();
    try (PrintStream input = new PrintStream(shell.getOutputStream(), true, UTF_8)) {
      BufferedReader output = shell.inputReader(UTF_8);
      input.println("nodes");
      String mark = output.readLine();
      for (int i = 0; i < 5 * commands.size(); i++) {
        long start = System.nanoTime();
        input.println(commands.get(i % commands.size()) + "\nnodes");
        boolean answered = output.lines().anyMatch(mark::equals);
        millis.add(1000 * Usage.secondsSince(start));
        // Not before the clock is read: AssertJ takes longer to load than any command does.
        assertThat(answered).isTrue();
      }
    }
    shell.onExit().join();
    board.note("shell command, its first use", "ms", millis.subList(0, commands.size()));
    board.atMost("shell command", 100, "ms", millis);
  }

  /** Half of the users are in a node's shell, and half in the lab shell, all with terminals. */
  private void connections(LiveLab lab) throws IOException {
    List<Process> clients = new ArrayList<>();
    try (SshSite site = new SshSite(lab.name(), Files.createTempDirectory(scratch, "ssh"))) {
      double before = megabytes(site.server());
      for (int i = 0; i < USERS; i++) {
        Process client = site.start("ann", "-tt", i % 2 == 0 ? "h1@server" : "lab@server");
        clients.add(client);
        client
            .getOutputStream()
            .write(((i % 2 == 0 ? "" : "h1 ") + "echo $((6 * 7))x\n").getBytes(UTF_8));
        client.getOutputStream().flush();
      }
      for (Process client : clients) {
        assertThat(client.inputReader(UTF_8).lines().anyMatch(line -> line.contains("42x")))
            .isTrue();
      }
      board.atMost(
          USERS + " SSH connections", 200, "MB", List.of(megabytes(site.server()) - before));
    } finally {
      clients.forEach(Process::destroy);
    }
  }

  private static double megabytes(Process server) {
    return Stream.concat(Stream.of(server.toHandle()), server.descendants())
        .mapToDouble(process -> Usage.megabytes(process.pid(), "smaps_rollup", "Pss"))
        .sum();
  }
}
