package io.haulbed.orchestrator.labtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the orchestrator talks to an engine, shown with a made-up one that records the requests. */
@Tag("container")
class EngineIT {
  @TempDir Path folder;
  private HttpServer engine;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private volatile String versions = "{\"ApiVersion\": \"1.41\"}";
  private volatile String security = "name=seccomp";
  private volatile boolean createsContainers;

  @BeforeEach
  void listen() throws IOException {
    engine = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    engine.setExecutor(Executors.newCachedThreadPool());
    engine.createContext("/", this::answer);
    engine.start();
  }

  @AfterEach
  void stop() {
    engine.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    exchange.getRequestBody().readAllBytes();
    requests.add(exchange.getRequestMethod() + " " + path);
    if (path.equals("/version")) {
      reply(exchange, 200, versions);
    } else if (path.endsWith("/info")) {
      reply(exchange, 200, "{\"SecurityOptions\": [\"" + security + "\"]}");
    } else if (path.contains("/images/haulbed-lab")) {
      reply(exchange, 200, "{\"Id\": \"sha256:1\"}");
    } else if (path.endsWith("/containers/create") && createsContainers) {
      reply(exchange, 201, "{\"Id\": \"made\"}");
    } else if (path.endsWith("/containers/json")) {
      reply(exchange, 200, "[{\"Id\": \"made\"}]");
    } else if (!path.endsWith("/attach")) {
      reply(exchange, 404, "{\"message\": \"not here\"}");
    }
  }

  private static void reply(HttpExchange exchange, int status, String json) throws IOException {
    try (exchange) {
      exchange.getResponseHeaders().add("Content-Type", "application/json");
      exchange.sendResponseHeaders(status, json.length());
      exchange.getResponseBody().write(json.getBytes(UTF_8));
    }
  }

  private static Haulbed at(String host, List<String> launcher) {
    return new Haulbed(Commands.join(List.of("env", "DOCKER_HOST=" + host), launcher));
  }

  private Haulbed client() {
    return at("tcp://localhost:" + engine.getAddress().getPort(), Labs.HAULBED.launcher());
  }

  private String[] run(String more, String... flags) {
    Path scenario = Labs.write(folder, "duration: 1s\ntopology: {linear: 2}\n" + more);
    List<String> run = List.of("run", scenario.toString(), "--out", folder + "/out");
    return Commands.join(run, List.of(flags)).toArray(String[]::new);
  }

  @Test
  void noEngineIsNamedWithTheRemedyAndOtherCommandsGoOn() {
    Haulbed alone = at("unix://" + folder.resolve("none.sock"), Labs.HAULBED.launcher());

    Output output = alone.command(run("", "--container"));

    assertThat(output.status()).isEqualTo(3);
    assertThat(output.stderr()).contains("none.sock", "apt-get install docker.io");
    assertThat(folder.resolve("out")).doesNotExist();
    assertThat(alone.command("list").status()).isZero();
    assertThat(alone.command("down", "no-such-lab").status()).isEqualTo(2);
  }

  @Test
  void aSocketThatIsNotTheUsersIsNamedWithTheRemedy(@TempDir Path installation) throws IOException {
    Haulbed user = Docker.asUser(Docker.install(installation), folder);
    Path socket = folder.resolve("closed.sock");
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(socket));
      Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));

      Output output = at("unix://" + socket, user.launcher()).command("image", "build");

      assertThat(output.status()).isEqualTo(3);
      assertThat(output.stderr()).contains("no permission", "usermod -aG docker");
    }
  }

  @Test
  void badInputNeverReachesTheEngine() {
    assertThat(
            Stream.of(
                run("lnks: []", "--container"),
                run("", "--container", "--backend", "other"),
                run("", "--container", "--mount", folder + "/absent"),
                run("", "--mount", folder.toString()),
                new String[] {"image", "build", "--base", "a", "--from-apt"}))
        .allSatisfy(words -> assertThat(client().command(words).status()).isEqualTo(2));
    assertThat(requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1.41, 1.12, 1.41", "1.52, 1.24, 1.44", "1.60, 1.50, 1.50"})
  void theApiVersionIsNegotiated(String newest, String oldest, String chosen) {
    versions = "{\"ApiVersion\": \"%s\", \"MinAPIVersion\": \"%s\"}".formatted(newest, oldest);

    assertThat(client().command(run("", "--container")).status()).isEqualTo(3);

    assertThat(requests)
        .filteredOn(request -> !request.equals("GET /version"))
        .allMatch(request -> request.contains(" /v" + chosen + "/"))
        .endsWith("POST /v" + chosen + "/containers/create");
  }

  @Test
  void anEngineThatMapsUsersIsRefused() {
    security = "name=rootless";

    Output output = client().command(run("", "--container"));

    assertThat(output.status()).isEqualTo(3);
    assertThat(output.stderr()).contains("is rootless or remaps");
  }

  @Test
  void anAbsentImageIsNeverPulled() {
    String host = "nodes: {h1: {image: 'example/app:1'}}";
    for (String[] words :
        List.of(
            run(host),
            run(host, "--container"),
            new String[] {"image", "build", "--base", "example/app:1"})) {
      Output output = client().command(words);

      assertThat(output.status()).isEqualTo(3);
      assertThat(output.stderr()).contains("`docker pull example/app:1`");
    }
    assertThat(requests).allMatch(request -> request.startsWith("GET "));
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aContainerIsRemovedIfItsCreatorIsKilledBeforeStartingIt() throws IOException {
    createsContainers = true;
    Process run = client().process(run("", "--container")).start();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> requests.contains("POST /v1.41/containers/made/attach"));

    run.destroyForcibly();

    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> requests.contains("DELETE /v1.41/containers/made"));
  }
}
