package io.haulbed.orchestrator.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.github.dockerjava.api.command.BuildImageResultCallback;
import com.github.dockerjava.api.model.BuildResponseItem;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The image that labs run in. Its tag is a hash of its definition in {@code containers/}. */
public record LabImage(Engine engine, Consumer<String> progress) {
  private static final String REPOSITORY = "haulbed-lab";
  private static final String DEFAULT_BASE = "debian:12-slim";
  private static final List<String> DEFINITION = List.of("Dockerfile", "from-apt", "packages");

  private static final String PULL_REMEDY =
      "`docker pull " + DEFAULT_BASE + "` and then `orchestrator image build`";

  public static String name() {
    try {
      MessageDigest hash = MessageDigest.getInstance("SHA-256");
      for (String file : DEFINITION) {
        hash.update(Files.readAllBytes(file(file)));
      }
      return REPOSITORY + ":" + HexFormat.of().formatHex(hash.digest(), 0, 6);
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new LabException("cannot read the image's definition: " + e.getMessage(), e);
    }
  }

  static Path file(String name) {
    return Installation.home().toAbsolutePath().resolve("containers").resolve(name);
  }

  /** The image's ID, if it is built. */
  public Optional<String> id() {
    return engine.image(name()).map(image -> image.path("Id").asText());
  }

  /** The image's ID, after building it if need be. */
  public String require() {
    return id().orElseGet(
            () -> {
              progress.accept("the lab image " + name() + " is not built yet; this happens once");
              build();
              return id().orElseThrow();
            });
  }

  /** Builds from the default base if the engine has it, and otherwise from apt. */
  public void build() {
    if (engine.image(DEFAULT_BASE).isPresent()) {
      buildFrom(DEFAULT_BASE);
    } else {
      buildFromApt();
    }
  }

  public void buildFrom(String base) {
    // The engine would pull a base that it lacks.
    if (engine.image(base).isEmpty()) {
      throw absent(base);
    }
    progress.accept("building " + name() + " from " + base);
    engine.attempt(
        "build the image",
        client ->
            client
                .buildImageCmd(file("Dockerfile").toFile())
                .withBuildArg("BASE", base)
                .withTags(Set.of(name()))
                .withPull(false)
                .withForcerm(true)
                .exec(
                    new BuildImageResultCallback() {
                      @Override
                      public void onNext(BuildResponseItem item) {
                        requireNonNullElse(item.getStream(), "")
                            .lines()
                            .filter(line -> !line.isBlank())
                            .forEach(progress);
                        super.onNext(item);
                      }
                    })
                .awaitImageId());
  }

  public void buildFromApt() {
    if (!Commands.attempt(List.of("sh", "-c", "command -v mmdebstrap"), "").succeeded()) {
      throw new LabException(
          "the lab image needs a base image or mmdebstrap, and nothing is pulled unasked.\nRun "
              + PULL_REMEDY
              + ", or `sudo apt-get install mmdebstrap uidmap`.");
    }
    progress.accept("building " + name() + " from this machine's apt sources");
    // A whole file, since the engine would take a stream that was cut short for an image.
    try (FileChannel archive =
        FileChannel.open(
            Files.createTempFile("haulbed-image", ".tar"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      bootstrap(Channels.newOutputStream(archive));
      progress.accept("importing " + archive.size() / 1_000_000 + " MB");
      engine.importImage(name(), Channels.newInputStream(archive.position(0)));
    } catch (IOException e) {
      throw new LabException("cannot store the image's files: " + e.getMessage(), e);
    }
  }

  static LabException absent(String image) {
    return new LabException(
        "the engine has no image "
            + image
            + ", and nothing is pulled unasked: run `docker pull "
            + image
            + "`");
  }

  private void bootstrap(OutputStream archive) throws IOException {
    // At SIGINT mmdebstrap removes its files.
    Process builder =
        Commands.start(
            new ProcessBuilder("setpriv", "--pdeathsig", "INT", file("from-apt").toString())
                .redirectInput(new File("/dev/null")));
    CompletableFuture<?> relay =
        Threads.supply(
            "progress",
            () -> {
              builder.errorReader(UTF_8).lines().forEach(progress);
              return builder;
            });
    builder.getInputStream().transferTo(archive);
    relay.join();
    if (builder.onExit().join().exitValue() != 0) {
      throw new LabException(
          "mmdebstrap could not build the image. Without root it needs the package uidmap and"
              + " your entries in /etc/subuid and /etc/subgid.\nRun `sudo orchestrator image build"
              + " --from-apt` once, or "
              + PULL_REMEDY
              + ".");
    }
  }
}
