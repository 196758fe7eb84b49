package io.haulbed.orchestrator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;

class ManPageTest {
  @Command(name = "odd", description = "Has a part.", subcommands = Part.class)
  static final class Odd {}

  @Command(name = "part", description = ".hidden is in C:\\files")
  static final class Part {}

  @Test
  void everyCommandIsThereWithItsVisibleOptions() {
    String page = ManPage.of(Main.commandLine()).replace("\\-", "-");

    assertThat(Main.commandLine().getSubcommands().keySet())
        .allSatisfy(name -> assertThat(page).contains(".SS orchestrator " + name + "\n"));
    assertThat(page)
        .contains(".SS orchestrator image build", ".B --out DIR", ".B --quick\n")
        .doesNotContain("--keeper", "${");
  }

  @Test
  void textIsNotTakenForMarkup() {
    assertThat(ManPage.of(new CommandLine(new Odd()))).contains("\n\\&.hidden is in C:\\efiles\n");
  }
}
