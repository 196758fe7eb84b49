package io.haulbed.orchestrator.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.reader.Suggestions;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Problem;
import java.io.BufferedReader;
import java.io.IOError;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** One user's session with a lab. */
public final class Shell {
  static final int FAILED = 1;
  static final int INTERRUPTED = 130;
  private static final int BAD_INPUT = 2;
  private static final int LAB_FAILED = 3;

  private final Context context;
  private final Map<String, CommandLine> commands = new TreeMap<>();
  private final NodeCommand nodeCommand;
  private volatile boolean busy;
  private volatile boolean over;

  public Shell(LabAccess lab, Seat seat) {
    context = new Context(lab, seat);
    nodeCommand = new NodeCommand(context);
    for (Object group :
        List.of(
            new ViewCommands(context),
            new TrafficCommands(context),
            new ChangeCommands(context),
            new RecordCommands(context),
            new OwnCommands())) {
      // An @FILE argument would read this machine's files for a user of a container.
      commands.putAll(
          new CommandLine(group).setExpandAtFiles(false).setCommandName("").getSubcommands());
    }
  }

  /** Prompts for commands until the user leaves or the lab ends, and returns the exit status. */
  public int interact(Path history) {
    Terminal terminal = requireNonNull(context.seat.terminal());
    LineReader reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(new DefaultParser())
            .completer(new Completion(context, commands))
            .variable(LineReader.HISTORY_FILE, history)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .build();
    // JLine's editor opens any file of this machine.
    reader.getWidgets().put(LineReader.EDIT_AND_EXECUTE_COMMAND, () -> false);
    context.warmUp();
    context.seat.say(
        "lab " + context.lab.name() + ": `help` lists the commands, Tab completes, Ctrl-D leaves");
    while (!over && context.lab.isRunning()) {
      try {
        for (String line : reader.readLine(context.lab.name() + "> ").lines().toList()) {
          if (over || execute(line, "") == INTERRUPTED) {
            break;
          }
        }
      } catch (UserInterruptException lineDropped) {
        // As in any shell, a new prompt follows.
      } catch (EndOfFileException | IOError left) {
        break;
      }
    }
    return statusAtEnd(0);
  }

  /** Runs every line, and returns the gravest status: 1, 2 or 3 if any failed. */
  public int script(InputStream input) {
    BufferedReader lines = new BufferedReader(new InputStreamReader(input, UTF_8));
    int worst = 0;
    context.warmUp();
    try {
      for (int number = 1; !over && context.lab.isRunning(); number++) {
        String line = lines.readLine();
        if (line == null) {
          break;
        }
        worst = Math.max(worst, attempt(line, "line " + number + ": ", true));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return statusAtEnd(worst);
  }

  /** Runs one line, and returns its status. */
  public int execute(String line) {
    return execute(line, "");
  }

  /** Ends the command that runs, and says whether there was one. */
  public boolean interrupt() {
    boolean wasBusy = busy;
    context.interrupt();
    context.programs.interrupt();
    return wasBusy;
  }

  /** Ends the session, since its user has gone. */
  public void hangUp() {
    over = true;
    context.interrupt();
    context.programs.hangUp();
  }

  private int statusAtEnd(int status) {
    if (over || context.lab.isRunning()) {
      return status;
    }
    context.seat.say("error: lab " + context.lab.name() + " has ended");
    return LAB_FAILED;
  }

  private int execute(String line, String place) {
    Optional.ofNullable(context.seat.terminal())
        .ifPresent(terminal -> terminal.handle(Terminal.Signal.INT, signal -> interrupt()));
    return attempt(line, place, false);
  }

  private int attempt(String line, String place, boolean scripted) {
    String text = line.strip();
    if (text.isEmpty() || text.startsWith("#")) {
      return 0;
    }
    context.beginCommand();
    busy = true;
    try {
      int status = over ? 0 : dispatch(text);
      if (context.isInterrupted() && context.seat.terminal() != null) {
        context.seat.say("");
      }
      if (status == 0 || !scripted) {
        return status;
      }
      context.seat.say("error: " + place + "`" + text + "` ended with status " + status);
      return FAILED;
    } catch (InvalidInputException e) {
      e.problems().forEach(problem -> context.seat.say("error: " + place + problem));
      return BAD_INPUT;
    } catch (LabException | UncheckedIOException e) {
      context.seat.say("error: " + place + e.getMessage());
      return LAB_FAILED;
    } finally {
      busy = false;
    }
  }

  private int dispatch(String line) {
    String[] parts = line.split("\\s+", 2);
    String rest = parts.length > 1 ? parts[1] : "";
    if (parts[0].equals("exec")) {
      String[] target = rest.split("\\s+", 2);
      return nodeCommand.run(target[0], target.length > 1 ? target[1] : "");
    }
    if (commands.containsKey(parts[0])) {
      return builtIn(parts[0], Words.of(rest));
    }
    List<String> nodes = Commands.join(context.nodes(), List.of(Node.CONTROLLER));
    if (nodes.contains(parts[0])) {
      return nodeCommand.run(parts[0], rest);
    }
    throw unknown("command or node", parts[0], Commands.join(nodes, names()));
  }

  private int builtIn(String name, List<String> arguments) {
    CommandLine command = requireNonNull(commands.get(name));
    if (arguments.contains("--help")) {
      context.seat.print(usage(command));
      return 0;
    }
    try {
      return new CommandLine.RunLast()
          .execute(
              command
                  .getParent()
                  .parseArgs(Commands.join(List.of(name), arguments).toArray(String[]::new)));
    } catch (CommandLine.ParameterException e) {
      throw new InvalidInputException(e.getMessage() + "; usage: " + synopsis(command));
    } catch (CommandLine.ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw new UncheckedIOException(cause);
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private List<String> names() {
    return List.copyOf(commands.keySet());
  }

  private static InvalidInputException unknown(String what, String word, List<String> valid) {
    return new InvalidInputException(
        "no "
            + what
            + " is named "
            + Problem.quote(word)
            + Suggestions.nearest(word, valid)
                .map(near -> "; did you mean " + near + "?")
                .orElse("; `help` lists the commands, and `nodes` the nodes"));
  }

  private static String synopsis(CommandLine command) {
    return new CommandLine.Help(
            command.getCommandSpec(),
            CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
        .synopsis(0)
        .strip()
        .replaceAll("\\s+", " ");
  }

  private static String usage(CommandLine command) {
    return command.getUsageMessage(CommandLine.Help.Ansi.OFF).stripTrailing();
  }

  /** The commands about the shell itself. */
  @Command
  final class OwnCommands {
    @Command(name = "help", description = "Lists the commands, or explains one.")
    void help(@Parameters(arity = "0..1", paramLabel = "COMMAND") @Nullable String name) {
      if (name != null) {
        CommandLine command = commands.get(name);
        if (command == null) {
          throw unknown("command", name, names());
        }
        context.seat.print(usage(command));
        return;
      }
      context.seat.print("NODE COMMAND...  Runs a line of sh in a node, such as `h1 ping h2`.");
      commands.forEach(
          (word, command) ->
              context.seat.print(
                  String.format(
                      "%-16s %s", word, command.getCommandSpec().usageMessage().description()[0])));
    }

    /** Listed for help and completion. {@link #dispatch} takes its line, which is not split. */
    @Command(
        name = "exec",
        customSynopsis = "exec NODE COMMAND...",
        description = "Runs a line in a node whose name is also a command's.")
    void exec() {}

    @Command(name = "exit", aliases = "quit", description = "Leaves the shell.")
    void exit() {
      over = true;
    }
  }
}
