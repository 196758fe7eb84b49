package io.haulbed.orchestrator.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A program's man page, from the same descriptions as its {@code --help}. Picocli's own generator
 * writes AsciiDoc, which would bring Ruby into the build.
 */
final class ManPage {
  private final StringBuilder roff = new StringBuilder();

  private ManPage() {}

  /** The arguments are a folder, and {@code NAME=CLASS} for each program but the orchestrator. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Files.writeString(Path.of(arguments[0], "orchestrator.1"), of(Main.commandLine()));
    for (String program : List.of(arguments).subList(1, arguments.length)) {
      String[] parts = program.split("=", 2);
      CommandLine line = new CommandLine(Class.forName(parts[1])).setCommandName(parts[0]);
      Files.writeString(Path.of(arguments[0], parts[0] + ".1"), of(line));
    }
  }

  static String of(CommandLine line) {
    ManPage page = new ManPage();
    page.program(line.getCommandSpec());
    return page.roff.toString();
  }

  private void program(CommandSpec spec) {
    request(
        "TH %s 1 %s \"Haulbed %s\""
            .formatted(
                spec.name().toUpperCase(Locale.ROOT),
                LocalDate.now(ZoneOffset.UTC),
                Main.class.getPackage().getImplementationVersion()));
    // Ragged and unhyphenated, so that options and paths stay whole.
    request("nh");
    request("ad l");
    request("SH NAME");
    text(spec.name() + " - " + String.join(" ", spec.usageMessage().description()));
    request("SH SYNOPSIS");
    synopsis(spec);
    request("SH OPTIONS");
    arguments(spec);
    if (!spec.subcommands().isEmpty()) {
      request("SH COMMANDS");
      commands(spec);
    }
    if (!spec.usageMessage().exitCodeList().isEmpty()) {
      request("SH EXIT STATUS");
      spec.usageMessage().exitCodeList().forEach(this::item);
    }
    request("SH FILES");
    text("These are in /usr/lib/haulbed, or in the folder that the tarball unpacks to.");
    item("docs/", "The manual. Begin with tutorial.md; scenario.md has every key of a scenario.");
    item("topologies/", "quickstart.yaml, the examples and the papers' scenarios.");
    item("netem-profiles/", "The named link behaviours.");
  }

  private void commands(CommandSpec parent) {
    for (CommandLine command : parent.subcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      request("SS " + escape(spec.qualifiedName()));
      synopsis(spec);
      request("PP");
      text(String.join(" ", spec.usageMessage().description()));
      arguments(spec);
      commands(spec);
    }
  }

  private void synopsis(CommandSpec spec) {
    spec.usageMessage().abbreviateSynopsis(true);
    text(new CommandLine.Help(spec, plain()).synopsis(0));
  }

  private void arguments(CommandSpec spec) {
    spec.positionalParameters().forEach(parameter -> item(parameter.paramLabel(), parameter));
    for (OptionSpec option : spec.options()) {
      // Every command has --help and --version, which the page gives once.
      if (spec.parent() == null || !(option.usageHelp() || option.versionHelp())) {
        String value = option.arity().max() > 0 ? " " + option.paramLabel() : "";
        item(String.join(", ", option.names()) + value, option);
      }
    }
  }

  private void item(String label, ArgSpec argument) {
    if (!argument.hidden()) {
      boolean showsDefault =
          argument.command().usageMessage().showDefaultValues() && argument.defaultValue() != null;
      item(
          label,
          String.join(" ", argument.description())
              + (showsDefault ? " The default is " + argument.defaultValue() + "." : ""));
    }
  }

  private void item(String label, String description) {
    request("TP");
    request("B " + escape(label));
    text(description);
  }

  private void request(String line) {
    roff.append('.').append(line).append('\n');
  }

  private void text(String text) {
    // A line that starts with a full stop or an apostrophe would be a request.
    roff.append(escape(text).replaceFirst("^[.']", "\\\\&$0")).append('\n');
  }

  private static String escape(String text) {
    return text.strip().replaceAll("\\s+", " ").replace("\\", "\\e").replace("-", "\\-");
  }

  private static CommandLine.Help.ColorScheme plain() {
    return CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF);
  }
}
