package io.haulbed.orchestrator.lab.mininet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.namespace.Backend;
import io.haulbed.orchestrator.lab.namespace.BuildSite;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The interpreter that has the user's Mininet. */
public final class Python {
  private static final String VARIABLE = "HAULBED_PYTHON";

  private Python() {}

  /** Debian installs Mininet for its own Python, which need not be the first on the PATH. */
  public static String program() {
    return System.getenv().getOrDefault(VARIABLE, "/usr/bin/python3");
  }

  /** The last line of Python's complaint, or nothing if the module can be imported. */
  static Optional<String> whyNotImportable(String module) {
    Commands.Outcome outcome =
        Commands.attempt(
            List.of("env", "--chdir=/", "--", program(), "-B", "-c", "import " + module), "");
    return outcome.succeeded()
        ? Optional.empty()
        : Optional.of(outcome.output().lines().reduce((first, last) -> last).orElse("it failed"));
  }

  /** How to name another interpreter. */
  static String advice() {
    return "set " + VARIABLE + " to a Python that has it";
  }

  /** Has one of this package's programs build a plan. It can import the modules named. */
  static Backend.Network build(
      BuildSite site, String title, JsonNode plan, String name, String... modules) {
    Stream.of(modules).forEach(module -> install(module, site));
    Path file = site.write("mininet.json", plan.toString().getBytes(UTF_8));
    BuildSite.Builder builder =
        site.start(
            title,
            "mininet",
            List.of(program(), "-B", install(name, site).toString(), file.toString()),
            // Mininet-WiFi imports Matplotlib, which would write into the user's home.
            Map.of("MPLCONFIGDIR", file.resolveSibling("matplotlib").toString()));
    builder.await("make the nodes and links");
    return () -> {
      builder.proceed();
      builder.await("make the bridges");
    };
  }

  private static Path install(String name, BuildSite site) {
    try (InputStream source = requireNonNull(Python.class.getResourceAsStream(name))) {
      return site.write(name, source.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
