package io.haulbed.orchestrator.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.campaign.SingleRun;
import io.haulbed.orchestrator.container.Blueprint;
import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.container.LabImage;
import io.haulbed.orchestrator.container.Launch;
import io.haulbed.orchestrator.container.Lifeline;
import io.haulbed.orchestrator.container.Sweeper;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.reader.Experiment;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.results.Results;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.utility.DockerImageName;

/**
 * A lab in a container that Testcontainers manages. It needs a Docker engine and the system
 * property {@code haulbed.home}, but not root. It pulls nothing, and needs no Ryuk: the container
 * ends with this JVM.
 */
public final class LabContainer extends GenericContainer<LabContainer> {
  /** What Testcontainers 2.0.5 starts, and pulls if need be, unless Ryuk is disabled. */
  private static final String RYUK = "testcontainers/ryuk:0.14.0";

  private final Path scenario;
  private final String[] settings;
  private final @Nullable Path out;
  private final String name = Haulbed.newLabName();
  private @Nullable Blueprint blueprint;
  private @Nullable Sweeper sweeper;
  private @Nullable Lifeline lifeline;

  /**
   * A lab that is up once {@link #start} returns.
   *
   * @param settings {@code KEY=VALUE} overrides, as for {@code --set}
   */
  public LabContainer(Path scenario, String... settings) {
    this(scenario, null, settings);
  }

  private LabContainer(Path scenario, @Nullable Path out, String[] settings) {
    super(DockerImageName.parse(LabImage.name()));
    this.scenario = scenario;
    this.out = out;
    this.settings = settings.clone();
    withImagePullPolicy(image -> false);
    withCreateContainerCmdModifier(
        create -> {
          requireNonNull(blueprint).applyTo(create);
          requireNonNull(create.getLabels()).putAll(requireNonNull(sweeper).label());
        });
  }

  /** Plays a scenario in a container of its own, as {@link Haulbed#run} does without one. */
  public static Results run(Path scenario, Path out, String... settings) {
    try (LabContainer container = new LabContainer(scenario, out, settings)) {
      container.start();
      return Haulbed.resultsOf(container.call("run", "--out=" + out), out);
    }
  }

  /** Starts a container, which closing the lab stops. */
  static LiveLab up(Path scenario, String... settings) {
    LabContainer container = new LabContainer(scenario, settings);
    container.start();
    return container.lab();
  }

  /** The running lab. Closing it stops the container. */
  public LiveLab lab() {
    return new LiveLab(Haulbed.installed(), name, this::stop);
  }

  @Override
  public void start() {
    if (lifeline != null) {
      return;
    }
    blueprint = prepare();
    try (Sweeper untilStarted = new Sweeper()) {
      sweeper = untilStarted;
      super.start();
    }
    try {
      requireNonNull(lifeline).awaitReady();
      if (out == null) {
        call("up", "--name=" + name).orThrow();
      }
    } catch (LabException e) {
      stop();
      throw e;
    }
  }

  @Override
  protected void containerIsCreated(String id) {
    lifeline = new Lifeline(id, requireNonNull(blueprint));
  }

  @Override
  public void stop() {
    if (lifeline != null) {
      lifeline.close();
      lifeline = null;
    }
    super.stop();
  }

  private Blueprint prepare() {
    ScenarioSource source = ScenarioSource.of(scenario);
    Experiment experiment =
        source.experiment(false, Stream.of(settings).map(Setting::parse).toList());
    Launch launch =
        Launch.prepare(
            List.of(source.file()), List.of(), experiment.largestLabs(), System.err::println);
    if (!Boolean.parseBoolean(System.getenv("TESTCONTAINERS_RYUK_DISABLED"))
        && launch.engine().image(RYUK).isEmpty()) {
      throw new LabException(
          "Testcontainers would pull its helper image. Set TESTCONTAINERS_RYUK_DISABLED=true in"
              + " the tests' environment, or run `docker pull "
              + RYUK
              + "`");
    }
    return out == null
        ? launch.forUp(name)
        : launch.forRun(List.of(SingleRun.labName(experiment.name())), out, List.of());
  }

  private Output call(String command, String option) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        requireNonNull(lifeline)
            .lab()
            .startMain(
                List.of(Haulbed.withSettings(settings, command, scenario.toString(), option)),
                new Call.Streams(InputStream.nullInputStream(), output, errors, false))
            .await();
    return new Output(status, output.toString(UTF_8), errors.toString(UTF_8));
  }
}
