package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Scenario;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files that a scenario names, and remembers them, so that the results can keep a copy of
 * each. A scenario that is read from a results folder finds those copies instead.
 */
public final class Sources {
  /** A file in use. The other components are those of {@link Provenance.Input}. */
  public record Source(String namedIn, String name, Path file, String stored, boolean ofCommand) {}

  private record Reference(String namedIn, String name) {}

  private static final Pattern OUTPUT_REDIRECTION = Pattern.compile(">\\s*\\S+");
  private static final Pattern SHELL_SEPARATORS = Pattern.compile("[\\s;&|<>()'\"`]+");

  private final Path folder;
  private final Map<Reference, Path> copies = new HashMap<>();
  private final Map<Path, String> storedPaths = new HashMap<>();
  private final Map<Reference, Source> used = new LinkedHashMap<>();
  private final Set<List<String>> commands = new LinkedHashSet<>();

  private final Set<String> images = new LinkedHashSet<>();
  private @Nullable Path resultsFolder;

  private Sources(Path folder) {
    this.folder = folder;
  }

  static Sources in(Path folder) {
    return new Sources(folder);
  }

  static Sources storedIn(Path resultsFolder, Provenance provenance) {
    Path root = resultsFolder.resolve(Provenance.FOLDER);
    Sources sources = new Sources(root.resolve(Provenance.SCENARIO_FOLDER));
    sources.resultsFolder = resultsFolder;
    for (Provenance.Input input : provenance.inputs()) {
      Path copy = root.resolve(input.stored());
      sources.copies.put(new Reference(input.namedIn(), input.name()), copy);
      sources.storedPaths.put(copy, input.stored());
    }
    return sources;
  }

  /** The scenario's folder, where its paths and commands start. */
  public Path folder() {
    return folder;
  }

  /** The files that were read, and then those in the scenario's folder that its commands name. */
  public List<Source> all() {
    Map<Reference, Source> all = new LinkedHashMap<>(used);
    commands.stream()
        .flatMap(Sources::words)
        .distinct()
        .filter(this::isOwnFile)
        .forEach(
            word -> {
              Path file = folder.resolve(word);
              all.putIfAbsent(
                  new Reference("", word), new Source("", word, file, storedPath(file), true));
            });
    return List.copyOf(all.values());
  }

  /** The results folder that keeps the scenario, if it was read from one. */
  public Optional<Path> resultsFolder() {
    return Optional.ofNullable(resultsFolder);
  }

  /** The container images that hosts name, in any variant. */
  public Set<String> images() {
    return Set.copyOf(images);
  }

  public boolean hasCommands() {
    return !commands.isEmpty();
  }

  /** The existing files, wherever they are, that the scenario's commands name. */
  public List<Path> namedByCommands() {
    return commands.stream()
        .flatMap(Sources::words)
        .filter(
            word ->
                new File(word).isAbsolute()
                    ? new File(word).isFile()
                    : new File(folder.toAbsolutePath().toFile(), word).isFile())
        .map(folder::resolve)
        .toList();
  }

  /** A file that the scenario names by its path. */
  Path file(Value name) {
    return find(name, value -> Values.file(value, folder));
  }

  /** A file that the scenario names in a way that the search understands. */
  Path find(Value name, Function<Value, Path> search) {
    return find("", name, search);
  }

  /** A file that another file names by its path. */
  Path fileNamedIn(Path naming, Value name) {
    return find(storedPath(naming), name, value -> Values.file(value, Values.folderOf(naming)));
  }

  void noteCommands(Scenario scenario) {
    for (Node node : scenario.nodes()) {
      if (node instanceof Node.Host host && host.application() != null) {
        images.add(host.application().image());
      }
    }
    if (scenario.control().controller().orElse(null)
        instanceof ControllerProgram.External external) {
      commands.add(external.command());
    }
    for (Event event : scenario.events()) {
      if (event.effect() instanceof Effect.Exec exec) {
        commands.add(exec.command());
      }
    }
  }

  private Path find(String namedIn, Value name, Function<Value, Path> search) {
    Reference reference = new Reference(namedIn, name.asText());
    Source source = used.get(reference);
    if (source == null) {
      Path file = copies.containsKey(reference) ? copies.get(reference) : search.apply(name);
      source = new Source(namedIn, reference.name(), file, storedPath(file), false);
      used.put(reference, source);
    }
    return source.file();
  }

  /** The folder's own files keep their places, because commands look for them there. */
  private String storedPath(Path file) {
    return storedPaths.computeIfAbsent(
        file,
        any ->
            withinFolder(file)
                .map(relative -> Provenance.SCENARIO_FOLDER + "/" + relative)
                .orElseGet(() -> unusedOtherPath(file)));
  }

  private String unusedOtherPath(Path file) {
    for (int number = 1; ; number++) {
      String path = Provenance.OTHER_FOLDER + "/" + number + "/" + file.getFileName();
      if (!storedPaths.containsValue(path)) {
        return path;
      }
    }
  }

  private Optional<Path> withinFolder(Path file) {
    Path base = folder.toAbsolutePath().normalize();
    Path whole = file.toAbsolutePath().normalize();
    return whole.startsWith(base) && !whole.equals(base)
        ? Optional.of(base.relativize(whole))
        : Optional.empty();
  }

  private boolean isOwnFile(String word) {
    try {
      Path file = folder.resolve(word);
      return !word.startsWith("/")
          && withinFolder(file).isPresent()
          && Files.isRegularFile(file)
          && Files.isReadable(file);
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** Whatever in a command might be the name of a file that it reads. */
  private static Stream<String> words(List<String> command) {
    Stream<String> inScripts =
        command.stream()
            .map(argument -> OUTPUT_REDIRECTION.matcher(argument).replaceAll(" "))
            .flatMap(SHELL_SEPARATORS::splitAsStream);
    return Stream.concat(command.stream(), inScripts)
        .flatMap(word -> Stream.of(word, word.substring(word.indexOf('=') + 1)));
  }
}
