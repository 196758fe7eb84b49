package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.container.Mounts;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Relay;
import io.haulbed.orchestrator.session.Request;
import io.haulbed.orchestrator.shell.LabAccess;
import io.haulbed.orchestrator.shell.Seat;
import io.haulbed.orchestrator.shell.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "shell",
    description = {
      "Opens a shell for a running lab, or for a file's lab, which lasts as long as the shell.",
      "Piped input is a script. The options are those of `up`, and go with a file."
    },
    customSynopsis = {"orchestrator shell LAB", "       orchestrator shell FILE [OPTION]..."})
final class ShellCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;
  @Mixin ScenarioOptions scenario;
  @Mixin LabOptions lab;
  @Mixin ContainerOptions container;

  @Option(
      names = "--name",
      paramLabel = "LAB",
      description = "The lab's name. The default is the scenario's.")
  @Nullable String name;

  /** What a shell or an SSH server starts in a lab's container. */
  @Option(names = "--relay", hidden = true)
  boolean relay;

  @Override
  public Integer call() throws IOException {
    String subject = scenario.file.toString();
    if (relay) {
      Relay.serve(LabClient.named(subject), System.in, System.out);
      return ExitStatus.OK;
    }
    boolean hasOptions = !spec.commandLine().getParseResult().matchedOptions().isEmpty();
    boolean isFile = Files.exists(scenario.file);
    Optional<LabAccess> running =
        subject.contains("/") || (hasOptions && isFile)
            ? Optional.empty()
            : LabAccess.find(subject);
    if (running.isEmpty() && (isFile || subject.matches(".*(/.*|\\.ya?ml)"))) {
      return withOwnLab();
    }
    try (LabAccess access = running.orElseGet(() -> LabAccess.named(subject))) {
      if (hasOptions) {
        throw new InvalidInputException(
            "lab " + subject + " is already up; the options go with a file");
      }
      return converse(access);
    }
  }

  /** The lab lasts until its keeper's input closes, as it does however this process ends. */
  private int withOwnLab() throws IOException {
    if (Files.isReadable(scenario.file)
        && !Files.isDirectory(scenario.file)
        && Mounts.isStream(scenario.file)) {
      throw new InvalidInputException(
          scenario.file + ": `shell` needs a scenario in a regular file");
    }
    List<String> given = spec.root().commandLine().getParseResult().originalArgs();
    List<String> up = Commands.join(List.of("up", "--attach"), given.subList(1, given.size()));
    Process keeper =
        Commands.start(
            Commands.detached(Commands.join(Installation.orchestrator(), up))
                .redirectError(ProcessBuilder.Redirect.INHERIT));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> release(keeper)));
    String labName = keeper.inputReader(UTF_8).readLine();
    if (labName == null) {
      return Math.min(ExitStatus.LAB_FAILED, keeper.onExit().join().exitValue());
    }
    try (LabAccess access = LabAccess.named(labName)) {
      return converse(access);
    }
  }

  private static void release(Process keeper) {
    try {
      keeper.getOutputStream().close();
    } catch (IOException e) {
      keeper.destroy();
    }
    Waiting.completes(keeper.onExit(), Duration.ofSeconds(30));
  }

  private static int converse(LabAccess access) throws IOException {
    String who = Request.caller();
    if (!TerminalProgress.isTerminal(0) || !TerminalProgress.isTerminal(1)) {
      Shell shell =
          new Shell(access, new Seat(who, true, Forwarding.standardOutput(), System.err, null));
      Signals.on(
          List.of("INT"),
          signal -> {
            if (!shell.interrupt()) {
              System.exit(ExitStatus.INTERRUPTED);
            }
          });
      Runtime.getRuntime().addShutdownHook(new Thread(shell::hangUp));
      return shell.script(System.in);
    }
    try (Terminal terminal =
        TerminalBuilder.builder().system(true).encoding(UTF_8).nativeSignals(true).build()) {
      // The JVM would answer Ctrl-\ with a thread dump.
      terminal.handle(Terminal.Signal.QUIT, signal -> {});
      if (terminal.getHeight() <= 0 || terminal.getWidth() <= 0) {
        // JLine can draw no prompt on a terminal that has no size.
        terminal.setSize(new Size(80, 24));
      }
      Shell shell = new Shell(access, Seat.at(terminal, who, true));
      Runtime.getRuntime().addShutdownHook(new Thread(shell::hangUp));
      return shell.interact(Seat.stateFile("history"));
    }
  }
}
