package io.haulbed.orchestrator.shell;

import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.session.LinkWords;
import java.util.List;
import java.util.Map;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import picocli.CommandLine;
import picocli.shell.jline3.PicocliJLineCompleter;

/** Completes commands, options, nodes, links and link keys. */
final class Completion implements Completer {
  private static final List<String> LINK_KEYS =
      List.of(
          "rate",
          "delay",
          "jitter",
          "loss",
          "burst-loss",
          "queue",
          "mtu",
          "control-loss",
          "phy-rate",
          "signal");

  private final Context context;
  private final Map<String, CommandLine> commands;

  Completion(Context context, Map<String, CommandLine> commands) {
    this.context = context;
    this.commands = commands;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    CommandLine command = commands.get(line.words().get(0));
    if (command != null && line.word().startsWith("-")) {
      new PicocliJLineCompleter(command.getParent().getCommandSpec())
          .complete(reader, line, candidates);
      return;
    }
    for (String word : after(line.words().subList(0, line.wordIndex()), line.word())) {
      candidates.add(new Candidate(word, word, null, null, null, null, !word.matches(".*[=.]")));
    }
  }

  private List<String> after(List<String> before, String begun) {
    List<String> names = List.copyOf(commands.keySet());
    if (before.isEmpty()) {
      return Commands.join(names, Commands.join(context.nodes(), List.of(Node.CONTROLLER)));
    }
    boolean first = before.size() == 1;
    return switch (before.get(0)) {
      case "help" -> names;
      case "link" -> ofLink(before, begun);
      case "stop", "start" -> Commands.join(context.nodes(), List.of(Node.CONTROLLER, Node.AGENTS));
      case "flows" -> context.nodes("switch");
      case "iperf", "path" -> context.nodes("host");
      case "radio" -> first ? context.nodes("switch") : switching(before, "channel=");
      case "interferer" -> first ? List.of() : switching(before, "channel=", "load=", "near=");
      case "save", "sleep", "watch" -> List.of();
      default -> context.nodes();
    };
  }

  private static List<String> switching(List<String> before, String... keys) {
    return before.size() == 2 ? List.of("on", "off") : List.of(keys);
  }

  private List<String> ofLink(List<String> before, String begun) {
    if (before.contains("set")) {
      String direction = begun.matches("(forward|reverse)\\..*") ? begun.substring(0, 8) : "";
      return Commands.join(
          LINK_KEYS.stream().map(key -> direction + key + "=").toList(),
          List.of("profile=", "forward.", "reverse."));
    }
    if (before.size() == 1) {
      // A link that is named after its ends is as well reached through them.
      return Commands.join(
          context.nodes(), context.links().stream().filter(name -> !name.contains("--")).toList());
    }
    if (before.size() == 2 && context.nodes().contains(before.get(1))) {
      return context.nodes();
    }
    return before.size() > 3 ? List.of() : LinkWords.VERBS;
  }
}
