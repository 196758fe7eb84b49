package io.haulbed.orchestrator.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;

/** A parsed command line as words again, for an orchestrator elsewhere. */
final class CommandWords {
  private CommandWords() {}

  /** The command's name and the options that were given, but for some. */
  static List<String> options(CommandSpec spec, Set<String> without) {
    List<String> words = new ArrayList<>(List.of(spec.name()));
    for (var option : spec.commandLine().getParseResult().matchedOptionsSet()) {
      String name = option.longestName();
      if (!without.contains(name)) {
        option.stringValues().forEach(value -> words.add(name + "=" + value));
      }
    }
    return words;
  }

  static List<String> positionals(CommandSpec spec) {
    return spec.positionalParameters().stream()
        .flatMap(parameter -> parameter.originalStringValues().stream())
        .toList();
  }
}
