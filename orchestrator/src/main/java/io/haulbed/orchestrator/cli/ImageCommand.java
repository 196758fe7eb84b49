package io.haulbed.orchestrator.cli;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.container.Engine;
import io.haulbed.orchestrator.container.LabImage;
import io.haulbed.orchestrator.scenario.Application;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "image",
    description = "Manages the image that --container uses.",
    subcommands = ImageCommand.Build.class)
final class ImageCommand {
  @Command(
      name = "build",
      description =
          "Builds the image and prints its name: from debian:12-slim if the engine has that, and"
              + " otherwise from apt. Nothing is pulled.")
  static final class Build implements Runnable {
    @Option(
        names = "--base",
        paramLabel = "IMAGE",
        description = "Builds on a Debian or Ubuntu image that the engine has.")
    @Nullable String base;

    @Option(
        names = "--from-apt",
        description = "Builds from this machine's apt sources, with mmdebstrap.")
    boolean fromApt;

    @Override
    public void run() {
      if (base != null && (fromApt || !Application.isImageName(base))) {
        throw new InvalidInputException(
            fromApt
                ? "give --base or --from-apt, not both"
                : "--base takes an image's name, such as debian:12-slim; not " + quote(base));
      }
      LabImage image = new LabImage(Engine.connect(), System.err::println);
      if (base != null) {
        image.buildFrom(base);
      } else if (fromApt) {
        image.buildFromApt();
      } else {
        image.build();
      }
      System.out.println(LabImage.name());
    }
  }
}
