package io.haulbed.orchestrator.results;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The folder that a campaign's results go to. One process at a time has it open, and nothing in it
 * replaces the result of a run that went well.
 */
public final class ResultsFolder implements AutoCloseable {
  public static final String RESULTS = "results.json";
  public static final String SUMMARY = "summary.csv";
  public static final String VARIANTS = "variants.csv";
  public static final String JUNIT = "junit.xml";
  public static final String REPORT = "report.html";
  public static final String SERIES = "series.json";
  public static final String PLAN = "plan.json";

  private static final String LOCK = ".lock";
  private static final List<String> CONTENT =
      List.of(RESULTS, RunFolders.RUNS, Provenance.FOLDER, SUMMARY, VARIANTS, JUNIT, REPORT);

  private final Path path;
  private final FileChannel lock;
  private boolean ownsTopCopy;

  private ResultsFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Takes a folder that must hold no results yet. */
  public static ResultsFolder claim(Path path) {
    requireUnused(path);
    ResultsFolder folder = open(path);
    try {
      // Another command may have come and gone since the first look.
      requireUnused(path);
      return folder;
    } catch (InvalidInputException e) {
      folder.close();
      throw e;
    }
  }

  /** Takes a folder whatever it holds, and creates it if need be. */
  public static ResultsFolder open(Path path) {
    SudoCaller.createFolder(path);
    try {
      // The kernel drops this lock with the process, so SIGKILL leaves nothing stale.
      FileChannel lock =
          FileChannel.open(
              path.resolve(LOCK),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              LinkOption.NOFOLLOW_LINKS);
      if (lock.tryLock() == null) {
        lock.close();
        throw new InvalidInputException(
            path + " is in use: another command is writing results there");
      }
      SudoCaller.give(path.resolve(LOCK));
      return new ResultsFolder(path, lock);
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot write to the results folder " + path + ": " + Disk.reason(e));
    }
  }

  /** Throws if the folder holds anything under a name that results use. */
  public static void requireUnused(Path path) {
    requireAbsent(path, CONTENT, "choose another --out, or continue them with --resume");
  }

  /**
   * Reads {@code results.json}.
   *
   * @throws InvalidInputException if it is missing, damaged or of a newer format
   */
  public static Results read(Path folder) {
    Path file = folder.resolve(RESULTS);
    try {
      JsonNode tree = StoredJson.versionedTree(file);
      Results results =
          tree.has("campaign")
              ? StoredJson.bind(tree, Results.class, file)
              : ShortResults.complete(tree, file);
      Set<Integer> numbers = new HashSet<>();
      for (RunResult run : results.runs()) {
        RunFolders.check(run, file);
        if (run.number() > results.campaign().plannedRuns() || !numbers.add(run.number())) {
          throw StoredJson.damaged(
              file, "run " + run.number() + " was not planned, or is there twice");
        }
      }
      return results;
    } catch (InvalidInputException e) {
      String resume = "`orchestrator run " + folder + " --resume`";
      if (Provenance.isIn(folder) && !Disk.exists(file)) {
        throw new InvalidInputException(
            e.getMessage() + "; " + resume + " builds it from the runs");
      }
      if (Provenance.isIn(folder) && StoredJson.isDamage(e)) {
        throw new InvalidInputException(
            e.getMessage() + "; remove it, and " + resume + " rebuilds it from the runs");
      }
      throw e;
    }
  }

  /** Whether a folder is one campaign's, even if that has not listed a run yet. */
  public static boolean isCampaign(Path folder) {
    return Files.exists(folder.resolve(RESULTS)) || Provenance.isIn(folder);
  }

  /** The names of the campaigns directly under a folder that is not itself one, in order. */
  public static List<String> campaignsIn(Path folder) {
    return isCampaign(folder)
        ? List.of()
        : Disk.names(folder).stream().filter(name -> isCampaign(folder.resolve(name))).toList();
  }

  /** The paths that a campaign creates in a folder, whether or not they exist yet. */
  public static List<Path> ownPaths(Path folder) {
    return CONTENT.stream().map(folder::resolve).toList();
  }

  /** Removes a folder with all in it, if it exists. Symbolic links are not followed. */
  public static void removeTree(Path folder) {
    if (Disk.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      } catch (IOException e) {
        throw Disk.failure("remove", folder, e);
      }
    }
  }

  /** Makes free text safe as part of a file's name. */
  public static String fileName(String text) {
    return text.replaceAll("[^A-Za-z0-9_.-]+|^[.-]", "_");
  }

  public Path path() {
    return path;
  }

  /** Throws if there are results, which with no manifest beside them are of no known campaign. */
  public void requireNoRuns() {
    requireAbsent(
        path,
        CONTENT.stream().filter(name -> !name.equals(Provenance.FOLDER)).toList(),
        "with no " + Provenance.MANIFEST + " they cannot be resumed either");
  }

  /** Removes the half-written files of a command that was killed. */
  public void removePartialFiles() {
    CONTENT.forEach(name -> Disk.removePartial(path, name));
    Path runs = path.resolve(RunFolders.RUNS);
    Disk.names(runs).stream()
        .map(runs::resolve)
        .filter(run -> Files.isDirectory(run, LinkOption.NOFOLLOW_LINKS))
        .forEach(run -> Disk.removePartial(run, ""));
  }

  /** Creates the folder of a run's next attempt, and returns its path relative to the results. */
  public String createRunFolder(int number) {
    return RunFolders.create(path, number);
  }

  /** Copies in a run of another results folder. */
  public void adopt(Path otherResults, RunResult run) {
    Disk.createFolders(path.resolve(run.folder()));
    if (Files.isDirectory(otherResults.resolve(run.folder()), LinkOption.NOFOLLOW_LINKS)) {
      Disk.copyContent(otherResults.resolve(run.folder()), path.resolve(run.folder()));
    }
    save(run);
  }

  public void save(Results results) {
    save(RESULTS, Json.pretty(results) + "\n");
  }

  public void save(RunResult run) {
    save(run.folder() + "/" + RunFolders.RESULT, Json.compact(run) + "\n");
  }

  public void save(String runFolder, Series series) {
    save(runFolder + "/" + SERIES, Json.compact(series) + "\n");
  }

  /** Stores the resolved plan, in the form that {@code validate --json} prints. */
  public void savePlan(String runFolder, JsonNode plan) {
    save(runFolder + "/" + PLAN, Json.pretty(plan) + "\n");
  }

  /** Writes a file atomically, at a path relative to the results. */
  public void save(String name, String text) {
    save(name, text.getBytes(StandardCharsets.UTF_8));
  }

  public void save(String name, byte[] content) {
    Path file = path.resolve(name);
    Disk.createFolders(requireNonNull(file.toAbsolutePath().getParent()));
    Disk.write(file, content);
    ownsTopCopy |= name.equals(Provenance.TOP_COPY);
  }

  /** Under sudo, gives the results to the user who typed it. Their other files stay as they are. */
  public void handToCaller() {
    CONTENT.forEach(name -> SudoCaller.give(path.resolve(name)));
    if (ownsTopCopy) {
      SudoCaller.give(path.resolve(Provenance.TOP_COPY));
    }
  }

  /** Lets other commands have the folder. */
  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw Disk.failure("unlock", path, e);
    }
  }

  private static void requireAbsent(Path path, List<String> names, String advice) {
    for (String name : names) {
      if (Disk.exists(path.resolve(name))) {
        throw new InvalidInputException(
            path
                + " already holds results ("
                + name
                + "), and they are never overwritten; "
                + advice);
      }
    }
  }
}
