package io.haulbed.orchestrator.cli;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.convert.Conversion;
import io.haulbed.orchestrator.convert.containerlab.ContainerlabImport;
import io.haulbed.orchestrator.convert.mininet.MininetImport;
import io.haulbed.orchestrator.convert.mininet.MnOptions;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "import",
    description = {
      "Turns an mn command line or a containerlab topology into a scenario, and lists what it"
          + " could not carry over. It needs no privileges.",
      "mn's other options, such as --arp and --nat, are accepted and listed."
    })
final class ImportCommand implements Runnable {
  @Spec CommandSpec spec;
  @Mixin ConversionOutput output;

  @Mixin(name = "others")
  OtherOptions otherOptions;

  @Parameters(paramLabel = "FILE", description = "A containerlab topology.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--topo",
      paramLabel = "NAME,ARGS",
      description = "minimal, single, reversed, linear, tree, torus, or one from --custom.")
  @Nullable String topo;

  @Option(
      names = "--custom",
      paramLabel = "FILE",
      description = "RUNS this Python file to get its Topo. Needs Mininet.")
  List<String> custom = new ArrayList<>();

  @Option(
      names = "--link",
      paramLabel = "tc,VALUES",
      description = "bw, delay, jitter, loss and max_queue_size, for every link.")
  String link = "default";

  @Option(names = "--mac", description = "Numbers the hosts' MAC addresses.")
  boolean mac;

  @Option(
      names = {"-i", "--ipbase"},
      paramLabel = "NETWORK",
      description = "Where the hosts' addresses start.")
  String ipBase = "10.0.0.0/8";

  @Option(
      names = "--test",
      paramLabel = "TEST",
      description = "pingall, pingpair, iperf and iperfudp become traffic.")
  List<String> tests = new ArrayList<>();

  @Option(
      names = "--controller",
      paramLabel = "NAME,ARGS",
      description = "ryu becomes mode external.")
  List<String> controllers = new ArrayList<>();

  @Option(names = "--switch", hidden = true)
  String switchType = "default";

  @Option(names = "--host", hidden = true)
  String hostType = "proc";

  /** The options of mn that are only ever listed. */
  static final class OtherOptions {
    @Option(names = "--arp", hidden = true)
    boolean arp;

    @Option(names = "--pin", hidden = true)
    boolean pin;

    @Option(names = "--innamespace", hidden = true)
    boolean innamespace;

    @Option(names = "--nolistenport", hidden = true)
    boolean nolistenport;

    @Option(
        names = {"-x", "--xterms"},
        hidden = true)
    boolean xterms;

    @Option(
        names = {"-w", "--wait"},
        hidden = true)
    boolean wait;

    @Option(
        names = {"-c", "--clean"},
        hidden = true)
    boolean clean;

    @Option(
        names = {"-v", "--verbosity"},
        hidden = true)
    @Nullable String verbosity;

    @Option(
        names = {"-t", "--twait"},
        hidden = true)
    @Nullable String twait;

    @Option(names = "--listenport", hidden = true)
    @Nullable String listenport;

    @Option(names = "--pre", hidden = true)
    @Nullable String pre;

    @Option(names = "--post", hidden = true)
    @Nullable String post;

    @Option(names = "--cluster", hidden = true)
    @Nullable String cluster;

    @Option(names = "--placement", hidden = true)
    @Nullable String placement;

    @Option(names = "--nat", arity = "0..1", hidden = true)
    @Nullable String nat;
  }

  @Override
  public void run() {
    List<OptionSpec> given =
        spec.commandLine().getParseResult().matchedOptions().stream()
            .distinct()
            .filter(option -> !option.longestName().equals("--out"))
            .toList();
    boolean pasted = words.equals(List.of("mn")) || words.equals(List.of("sudo", "mn"));
    if (pasted || (words.isEmpty() && !given.isEmpty())) {
      output.write(fromMininet(given));
    } else if (words.size() != 1 || !given.isEmpty()) {
      throw new InvalidInputException(
          "give either one containerlab file, or mn's options, such as --topo tree,depth=2");
    } else if (words.get(0).endsWith(".py")) {
      throw new InvalidInputException(
          "a Python file has to be run to be read; to do that, use --custom " + words.get(0));
    } else {
      output.write(ContainerlabImport.convert(Path.of(words.get(0))));
    }
  }

  private Conversion fromMininet(List<OptionSpec> given) {
    custom.forEach(file -> System.err.println("running " + file + " as Python, to get its Topo"));
    CommandSpec listed = requireNonNull(spec.mixins().get("others"));
    List<String> others =
        given.stream()
            .filter(option -> listed.findOption(option.longestName()) != null)
            .map(ImportCommand::written)
            .toList();
    return MininetImport.convert(
        new MnOptions(
            topo, custom, link, mac, ipBase, switchType, hostType, controllers, tests, others),
        given.stream()
            .map(option -> " " + written(option))
            .collect(Collectors.joining("", "mn", "")));
  }

  private static String written(OptionSpec option) {
    String name = option.longestName();
    return option.arity().max() == 0
        ? name
        : (name + " " + String.join(" " + name + " ", option.originalStringValues())).strip();
  }
}
