package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.UncheckedIOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code orchestrator} command. */
@Command(
    name = "orchestrator",
    description = "Builds real networks from scenario files, and measures them.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:all is well",
      "1:an expectation failed, or compare found a regression",
      "2:the input is wrong",
      "3:the machine or the lab failed"
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          InitCommand.class,
          RunCommand.class,
          ValidateCommand.class,
          ReproduceCommand.class,
          AttachCommand.class,
          MergeCommand.class,
          CompareCommand.class,
          UpCommand.class,
          ShellCommand.class,
          SshServerCommand.class,
          ExecCommand.class,
          LinkCommand.class,
          FlowsCommand.class,
          CaptureCommand.class,
          ListCommand.class,
          InspectCommand.class,
          DownCommand.class,
          ReportCommand.class,
          GraphCommand.class,
          ImageCommand.class,
          ImportCommand.class,
          ExportCommand.class,
          DoctorCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    // Each of these spares a search that would open every jar.
    System.setProperty("picocli.disable.closures", "true");
    if (System.getProperty("os.name").equals("Linux")) {
      System.setProperty(
          "java.nio.channels.spi.SelectorProvider", "sun.nio.ch.EPollSelectorProvider");
    }
    WithoutRoot.allow(arguments);
    System.exit(execute(arguments));
  }

  static int execute(String... arguments) {
    int status;
    try {
      status = ExecCommand.runIfPlain(List.of(arguments)).orElseGet(() -> parseAndRun(arguments));
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      status = report(e);
    }
    System.out.flush();
    return status;
  }

  private static int parseAndRun(String... arguments) {
    // Reading every command's annotations takes longer than some commands do.
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type ->
                    arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
            .toList();
    return commandLine(named.isEmpty() ? COMMANDS : named).execute(arguments);
  }

  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Main());
    commands.forEach(line::addSubcommand);
    HostForwarding.addTo(line);
    line.setExpandAtFiles(false);
    line.setExecutionExceptionHandler((error, command, parsed) -> report(error));
    return line;
  }

  private static int report(Throwable error) {
    if (error instanceof InvalidInputException invalid) {
      invalid.problems().forEach(problem -> System.err.println("error: " + problem));
      return ExitStatus.BAD_INPUT;
    }
    if (error instanceof LabException || error instanceof UncheckedIOException) {
      System.err.println("error: " + error.getMessage());
    } else {
      System.err.println("error: a fault in Haulbed itself:");
      error.printStackTrace(System.err);
    }
    return ExitStatus.LAB_FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Haulbed " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
