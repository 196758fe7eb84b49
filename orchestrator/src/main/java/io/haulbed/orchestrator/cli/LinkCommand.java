package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.reader.LinkSettings;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.session.LinkWords;
import io.haulbed.orchestrator.session.Request;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "link",
    description = "Changes a link in a running lab.",
    customSynopsis = {
      "orchestrator link LAB (A B | NAME) break [--silent]",
      "       orchestrator link LAB (A B | NAME) restore",
      "       orchestrator link LAB (A B | NAME) set KEY=VALUE..."
    })
final class LinkCommand implements Callable<Integer> {

  @Mixin LabArgument lab;

  @Parameters(
      index = "1..*",
      arity = "2..*",
      paramLabel = "WORD",
      description =
          "The link's two nodes or its name, the verb, and settings such as delay=5ms or reverse.loss=10%%.")
  List<String> words;

  @Option(names = "--silent", description = "Breaks the link but keeps its carrier up.")
  boolean silent;

  @Override
  public Integer call() {
    Request request = LinkWords.request(words, silent);
    Optional<ContainerLab> container = lab.container();
    if (container.isPresent()) {
      return request.kind() == Request.Kind.SET
          ? setIn(
              container.get(), Commands.join(request.nodes(), List.of("set")), request.settings())
          : lab.forward(container.get());
    }
    System.err.println(lab.client().ask(request).asText());
    return ExitStatus.OK;
  }

  /** A container cannot see the caller's profile, so it gets a copy. */
  private int setIn(ContainerLab container, List<String> start, List<String> settings) {
    List<String> arguments = Commands.join(List.of("link", "--", lab.name), start);
    Optional<String> copy =
        LinkSettings.profile(settings.stream().map(Setting::parse).toList(), Path.of(""))
            .map(container::receive);
    settings.stream()
        .filter(word -> copy.isEmpty() || !word.startsWith("profile="))
        .forEach(arguments::add);
    copy.ifPresent(path -> arguments.add("profile=" + path));
    return Forwarding.run(container, arguments, System.out);
  }
}
