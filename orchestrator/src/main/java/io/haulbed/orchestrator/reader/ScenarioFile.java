package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.source.TextFiles;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.reader.source.YamlDocument;
import io.haulbed.orchestrator.reader.topology.GraphFile;
import io.haulbed.orchestrator.reader.topology.SwitchGraph;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.scenario.Capture;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.Expectation;
import io.haulbed.orchestrator.scenario.Flow;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.Measure;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Radios;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.study.Computation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A parsed scenario file. It can be read many times with different overrides, and reads each
 * profile and import only once.
 */
public final class ScenarioFile {
  private static final long DEFAULT_SEED = 1;
  private static final int MAX_NAME_LENGTH = 200;

  private final Path file;
  private final String fileName;
  private final String text;
  private final YamlDocument document;
  private final Sources sources;
  private final Profiles profiles;
  private final FileCache<SwitchGraph> imports = new FileCache<>(GraphFile::read);

  private ScenarioFile(Path file, String fileName, Sources sources) {
    this.file = file;
    this.fileName = fileName;
    this.text = TextFiles.read(file);
    this.document = YamlDocument.of(text, file);
    this.sources = sources;
    this.profiles = new Profiles(sources);
    if (document.root().isNull()) {
      throw new Position(file.toString(), 1)
          .invalid("the file is empty; the smallest scenario is " + Section.SCENARIO.example());
    }
    Values.mapping(document.root(), Section.SCENARIO.example());
  }

  /**
   * Parses a file. Its content is checked by {@link #read}.
   *
   * @throws InvalidInputException if it cannot be read, or holds no YAML map
   */
  public static ScenarioFile load(Path file) {
    return new ScenarioFile(
        file, String.valueOf(file.getFileName()), Sources.in(Values.folderOf(file)));
  }

  /**
   * Parses a scenario that a results folder keeps. The files that it names are found among the
   * folder's copies.
   */
  public static ScenarioFile loadStored(Path file, Path resultsFolder, Provenance provenance) {
    return new ScenarioFile(
        file, provenance.fileName(), Sources.storedIn(resultsFolder, provenance));
  }

  public Path path() {
    return file;
  }

  /** The name that the file had when it was first run. */
  public String fileName() {
    return fileName;
  }

  public String text() {
    return text;
  }

  /** The files that the readings so far have used. */
  public Sources sources() {
    return sources;
  }

  YamlDocument document() {
    return document;
  }

  /**
   * The scenario with the overrides applied in order, and with no regard to its sweep.
   *
   * @throws InvalidInputException with every problem found
   */
  public Scenario read(List<Setting> overrides) {
    return origin(overrides).scenario();
  }

  Origin origin(List<Setting> overrides) {
    return Problems.collect(
        file.toString(),
        problems -> {
          problems.addAll(document.problems());
          Value root = Overrides.apply(document.root(), overrides, "--set ", problems);
          Fields fields = Fields.of(root, Section.SCENARIO, problems);
          Scenario scenario = scenario(fields, true, problems);
          sources.noteCommands(scenario);
          return new Origin(this, (Value.Mapping) root, scenario);
        });
  }

  /** Reads and plans one variant's tree. */
  Trial trial(Value tree) {
    record Unplanned(Scenario scenario, @Nullable Computation study) {}
    Unplanned read =
        Problems.collect(
            file.toString(),
            problems -> {
              Fields root = Fields.of(tree, Section.SCENARIO, problems);
              Computation study = StudyReader.read(root, sources, problems);
              boolean needsNetwork =
                  study == null ? !root.mentions("study") : study.study().needsNetwork();
              return new Unplanned(scenario(root, needsNetwork, problems), study);
            });
    Origin origin = new Origin(this, (Value.Mapping) tree, read.scenario());
    Plan plan = Planner.plan(read.scenario());
    Optional.ofNullable(read.study()).ifPresent(study -> study.check().accept(plan));
    return new Trial(read.scenario(), plan, read.study(), origin);
  }

  /** What a map of link keys in this file asks for. */
  LinkBehaviour behaviour(Value link) {
    return Problems.collect(
        file.toString(),
        problems -> profiles.behaviour(Fields.of(link, Section.LINK, problems), problems));
  }

  private Scenario scenario(Fields root, boolean needsNetwork, Problems problems) {
    root.optional("version", ScenarioFile::version);
    String name = root.optional("name", value -> Values.line(value, MAX_NAME_LENGTH), stem());
    long seed =
        root.optional(
            "seed",
            value -> Values.longInteger(value, Long.MIN_VALUE, Long.MAX_VALUE),
            DEFAULT_SEED);
    boolean warmUp = root.optional("warm-up", Values::flag, true);
    boolean offload = root.optional("offload", Values::flag, true);

    Network network = new Network();
    LinkBehaviour defaults =
        root.optional("defaults", value -> defaults(value, problems), LinkBehaviour.NONE);
    new TopologyReader(sources, imports, seed, problems).read(root, defaults, network);
    new NodeReader(network, problems).read(root);
    RadioReader radio = new RadioReader(root, network, problems);
    Radios radios = radio.read(seed);
    RadioLinks radioLinks = new RadioLinks(network, radios.terrain(), problems);
    LinkReader links = new LinkReader(network, profiles, defaults, problems);
    links.readNewLinks(root);
    if (radio.derivesLinks() && !problems.succeeds(() -> radioLinks.derive(defaults))) {
      network.linksFailed();
    }
    links.readRefinements();
    radioLinks.check();
    if (needsNetwork) {
      NetworkChecks.check(root, network, problems);
    }

    Control control = ControlReader.read(root, network, radios, problems);
    RunLength length = new RunLength(root, problems);
    List<Event> events =
        new EventReader(network, profiles, radios.terrain(), length, problems).read(root);
    ControlChecks.check(control, network.links(), events, problems);
    SliceChecks.check(root, control, network, events, problems);
    TrafficReader traffic = new TrafficReader(network, control, length, problems);
    traffic.read(root);
    List<Capture> captures =
        root.optional("capture", value -> CaptureReader.read(value, network, problems), List.of());
    List<Expectation> expectations =
        root.optional(
            "expect", value -> new ExpectationReader(traffic, problems).read(value), List.of());
    Duration duration = length.duration();
    List<Flow> flows = traffic.flowsWithin(duration);
    List<Measure> measures =
        root.optional(
            "measure",
            value -> new MeasureReader(network, control, duration, problems).read(value),
            List.of());
    return new Scenario(
        name,
        seed,
        duration,
        sources.folder().toAbsolutePath(),
        network.nodes(),
        network.links(),
        radios,
        control,
        warmUp,
        offload,
        flows,
        events,
        captures,
        measures,
        expectations,
        problems.warnings());
  }

  private LinkBehaviour defaults(Value value, Problems problems) {
    return Fields.of(value, Section.DEFAULTS, problems)
        .optional(
            "link",
            link -> profiles.behaviour(Fields.of(link, Section.LINK_VALUES, problems), problems),
            LinkBehaviour.NONE);
  }

  private static int version(Value value) {
    if (!Units.isWord(value, "1")) {
      throw value.invalid("this Haulbed reads version 1, not " + value.describe());
    }
    return 1;
  }

  private String stem() {
    return fileName.replaceFirst("(?<=.)\\.[^.]*$", "").replaceAll("\\p{Cc}", " ");
  }
}
