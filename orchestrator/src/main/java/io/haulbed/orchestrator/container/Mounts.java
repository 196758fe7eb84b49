package io.haulbed.orchestrator.container;

import static java.util.Objects.requireNonNull;

import com.github.dockerjava.api.model.Mount;
import com.github.dockerjava.api.model.MountType;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.reader.ScenarioFile;
import io.haulbed.orchestrator.reader.Sources;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The host's files that a container sees, each at the path that it has on the host. */
public final class Mounts {
  /** The image's own versions of these must stay in view. */
  private static final Pattern SYSTEM =
      Pattern.compile(
          "/(bin|sbin|lib\\w*|etc|proc|sys|dev|run|var/run|usr(?!/(local|src)/))(/.*)?");

  private static final Set<String> SHARED = Set.of("/", "/tmp", "/var", "/var/tmp", "/var/lib");

  private final Map<Path, Boolean> writable = new TreeMap<>();

  /** The paths as they were written, since `..` after a symbolic link leads elsewhere. */
  private final Map<Path, Path> origins = new HashMap<>();

  /** Starts with Haulbed itself, without its source, so that nothing is built inside. */
  public Mounts() {
    Stream.of(
            "bin",
            "containers",
            "netem-profiles",
            "controller/target",
            "node-agent/target",
            "orchestrator/target")
        .map(Installation.home()::resolve)
        .forEach(this::read);
  }

  /** Adds a file or a folder, read-only. */
  public void read(Path path) {
    writable.putIfAbsent(checked(path), false);
  }

  public void write(Path folder) {
    writable.put(checked(folder), true);
  }

  /** Adds a scenario, the files that it has read, and those that its commands may use. */
  public void add(ScenarioFile scenario) {
    Sources sources = scenario.sources();
    if (!isStream(scenario.path())) {
      read(scenario.path());
    }
    sources.resultsFolder().ifPresent(this::read);
    sources.all().forEach(source -> read(source.file()));
    // A program may load its neighbours, which no command names.
    if (sources.hasCommands() && !isImages(sources.folder())) {
      read(sources.folder());
    }
    sources.namedByCommands().stream().filter(path -> !isImages(path)).forEach(this::read);
  }

  /** Whether only this process can read the file, as with a pipe or standard input. */
  public static boolean isStream(Path file) {
    return !Files.isRegularFile(file)
        || file.startsWith("/dev/stdin")
        || file.startsWith("/dev/fd");
  }

  /** As structures, since the short form cannot hold a colon. */
  List<Mount> forEngine() {
    List<Mount> mounts = new ArrayList<>();
    writable.forEach(
        (path, mayWrite) -> {
          if (mayWrite || !isShownByAFolder(path)) {
            mounts.add(
                new Mount()
                    .withType(MountType.BIND)
                    .withSource(real(path).toString())
                    .withTarget(path.toString())
                    .withReadOnly(!mayWrite));
          }
        });
    return mounts;
  }

  private boolean isShownByAFolder(Path path) {
    for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
      if (writable.containsKey(folder)) {
        return !writable.get(folder) && real(path).startsWith(real(folder));
      }
    }
    return false;
  }

  private Path checked(Path path) {
    Path whole = path.toAbsolutePath().normalize();
    if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
      throw new InvalidInputException(
          "a container cannot be given " + path + ", which is neither a file nor a folder");
    }
    if (Files.isDirectory(path) && whole.getNameCount() < 2 && isImages(whole)) {
      throw new InvalidInputException(
          "a container needs its own " + whole + "; choose a folder below it");
    }
    origins.putIfAbsent(whole, path);
    return whole;
  }

  private static boolean isImages(Path path) {
    String whole = path.toAbsolutePath().normalize().toString();
    // The Debian package has its scenarios under /usr.
    if (Path.of(whole).startsWith(Installation.home().resolve("topologies"))) {
      return false;
    }
    return SHARED.contains(whole) || SYSTEM.matcher(whole).matches();
  }

  private Path real(Path target) {
    try {
      return requireNonNull(origins.get(target)).toRealPath();
    } catch (IOException e) {
      throw new InvalidInputException("cannot follow the path " + target);
    }
  }
}
