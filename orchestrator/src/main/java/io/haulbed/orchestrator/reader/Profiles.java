package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.reader.source.YamlDocument;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Finds and reads link profiles, and lays a link's own keys over them. */
final class Profiles {
  private static final String FOLDER = "netem-profiles";
  private static final List<String> EXTENSIONS = List.of(".yaml", ".yml", ".csv");

  private final Sources sources;
  private final List<Path> searched = new ArrayList<>();
  private final FileCache<LinkBehaviour> files = new FileCache<>(this::readFile);
  private long bytesRead;

  /** The profiles in the scenario's folder hide shipped ones of the same name. */
  Profiles(Sources sources) {
    this.sources = sources;
    searched.add(sources.folder().resolve(FOLDER));
    String home = System.getProperty("haulbed.home");
    if (home != null) {
      searched.add(Path.of(home, FOLDER));
    }
  }

  /** The {@code profile} of a map, under the link values beside it. */
  LinkBehaviour behaviour(Fields fields, Problems problems) {
    return fields
        .optional(
            "profile", value -> files.read(sources.find(value, this::search)), LinkBehaviour.NONE)
        .then(LinkBehaviour.of(LinkValues.read(fields, problems)))
        .onChannel(fields.optional("channel", RadioUnits::channel));
  }

  private Path search(Value value) {
    String name = Values.text(value, "a profile such as lte, or a file such as my-link.yaml");
    if (name.contains("/") || !extension(name).isEmpty()) {
      return Values.file(value, sources.folder());
    }
    Values.safeName(value);
    for (Path place : searched) {
      for (String extension : EXTENSIONS) {
        if (Files.exists(place.resolve(name + extension))) {
          return place.resolve(name + extension);
        }
      }
    }
    throw value.invalid("unknown profile " + quote(name) + Suggestions.hint(name, names()));
  }

  private Set<String> names() {
    Set<String> names = new TreeSet<>();
    for (Path place : searched) {
      for (String file : requireNonNullElse(place.toFile().list(), new String[0])) {
        if (!extension(file).isEmpty()) {
          names.add(file.substring(0, file.lastIndexOf('.')));
        }
      }
    }
    return names;
  }

  private LinkBehaviour readFile(Path file) {
    if (extension(file.toString()).equals(".csv")) {
      return LinkBehaviour.ofProfile(LinkChange.NONE, new Trace(traceRows(file), false));
    }
    count(file);
    YamlDocument document = YamlDocument.read(file);
    return Problems.collect(file.toString(), problems -> readYaml(document, file, problems));
  }

  private LinkBehaviour readYaml(YamlDocument document, Path file, Problems problems) {
    problems.addAll(document.problems());
    Fields fields = Fields.of(document.root(), Section.PROFILE, problems);
    fields.optional("description", value -> Values.text(value, "a description"));
    LinkChange values = LinkValues.read(fields, problems);
    List<Trace.Row> rows =
        fields.optional("trace", value -> traceRows(sources.fileNamedIn(file, value)), List.of());
    boolean loops = fields.optional("loop", Values::flag, false);
    if (!fields.mentions("trace")) {
      fields.forbid("loop", "needs a 'trace' beside it");
    } else if (loops && rows.size() == 1) {
      fields.forbid("loop", "needs a trace of two rows or more");
    }
    if (problems.failures() == 0 && rows.isEmpty() && values.equals(LinkChange.NONE)) {
      problems.add(
          fields.position(), "the profile sets nothing; give it values such as rate: 100Mbit");
    }
    return LinkBehaviour.ofProfile(values, new Trace(rows, loops));
  }

  private List<Trace.Row> traceRows(Path file) {
    count(file);
    return TraceFile.read(file);
  }

  private void count(Path file) {
    bytesRead += Math.min(file.toFile().length(), Limits.FILE_BYTES);
    if (bytesRead > Limits.PROFILE_BYTES) {
      throw new Position(file.toString(), 0)
          .invalid(
              "profiles and traces together are larger than the limit of "
                  + Limits.PROFILE_BYTES / 1_000_000
                  + " MB");
    }
  }

  private static String extension(String name) {
    return EXTENSIONS.stream()
        .filter(name.toLowerCase(Locale.ROOT)::endsWith)
        .findFirst()
        .orElse("");
  }
}
