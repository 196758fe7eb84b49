package io.haulbed.orchestrator.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.core.DefaultDockerClientConfig;
import com.github.dockerjava.core.DockerClientImpl;
import com.github.dockerjava.transport.DockerHttpClient;
import com.github.dockerjava.zerodep.ZerodepDockerHttpClient;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A Docker engine that has answered, and the version of its API that both sides speak. */
public final class Engine {
  static final int NOT_FOUND = 404;

  /** The second parts of the API versions, 1.x, that these requests are written for. */
  private static final int OLDEST_API = 40;

  private static final int NEWEST_API = 44;
  private static final Duration GREETING_LIMIT = Duration.ofSeconds(10);

  private final EngineAddress address;
  private final String version;
  private final String api;
  private @Nullable DockerClient client;

  /** What the engine said. */
  record Answer(int status, JsonNode body) {
    JsonNode orThrow() {
      if (status >= 400) {
        throw new LabException("the Docker engine refused: " + body.path("message").asText());
      }
      return body;
    }
  }

  private Engine(EngineAddress address, JsonNode versions) {
    this.address = address;
    version = versions.path("Version").asText();
    api = negotiate(versions.path("ApiVersion").asText(), versions.path("MinAPIVersion").asText());
  }

  /** Throws a {@link LabException} with the remedy if there is no engine to use. */
  public static Engine connect() {
    EngineAddress address = EngineAddress.configured();
    CompletableFuture<Answer> greeting =
        Threads.supply("engine", () -> exchange(address, "GET", "/version", ""));
    if (!Waiting.completes(greeting, GREETING_LIMIT)) {
      throw address.unreachable("no answer within " + GREETING_LIMIT.toSeconds() + "s");
    }
    JsonNode versions = Threads.join(greeting).body();
    if (!versions.has("ApiVersion")) {
      throw address.unreachable("what listens there names no API version");
    }
    return new Engine(address, versions);
  }

  /** For commands that work as well without one. */
  public static Optional<Engine> ifUsable() {
    try {
      return EngineAddress.configured().isSurelyAbsent()
          ? Optional.empty()
          : Optional.of(connect());
    } catch (LabException e) {
      return Optional.empty();
    }
  }

  /** Our newest version if the engine has it, and otherwise the nearest that it has. */
  static String negotiate(String newest, String oldest) {
    if (minor(newest) < OLDEST_API) {
      throw new LabException(
          "the Docker engine speaks API " + newest + "; install Docker 19.03 or later");
    }
    return "1." + Math.max(minor(oldest), Math.min(minor(newest), NEWEST_API));
  }

  private static int minor(String version) {
    return version.matches("1\\.\\d{1,4}") ? Integer.parseInt(version.substring(2)) : 0;
  }

  @Override
  public String toString() {
    return "Docker " + version + " at " + address.url() + ", API " + api;
  }

  /** Does work with docker-java, and turns its failures into the lab's. */
  <T> T attempt(String what, Function<DockerClient, T> work) {
    try {
      return work.apply(client());
    } catch (LabException | InvalidInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new LabException("cannot " + what + ": " + String.valueOf(e.getMessage()).strip(), e);
    }
  }

  /** An engine that maps user IDs would hand the results to some other user. */
  void requireHostUsers() {
    String options = ask("GET", "/info", "").orThrow().path("SecurityOptions").toString();
    if (options.contains("name=rootless") || options.contains("name=userns")) {
      throw new LabException(
          "the Docker engine at "
              + address.url()
              + " is rootless or remaps user IDs, which a lab's container does not support; name another engine in DOCKER_HOST");
    }
  }

  /** What the engine knows of an image that it has. This never pulls. */
  public Optional<JsonNode> image(String name) {
    Answer answer = ask("GET", "/images/" + URLEncoder.encode(name, UTF_8) + "/json", "");
    return answer.status() == NOT_FOUND ? Optional.empty() : Optional.of(answer.orThrow());
  }

  /** docker-java's own command for this sends the stream's properties in place of its content. */
  void importImage(String name, InputStream archive) throws IOException {
    DockerHttpClient.Request request =
        DockerHttpClient.Request.builder()
            .method(DockerHttpClient.Request.Method.POST)
            .path("/v" + api + "/images/create?fromSrc=-&repo=" + URLEncoder.encode(name, UTF_8))
            .body(archive)
            .build();
    try (DockerHttpClient http = transport();
        DockerHttpClient.Response response =
            attempt("import the image", any -> http.execute(request))) {
      String answer = new String(response.getBody().readAllBytes(), UTF_8);
      if (response.getStatusCode() >= 400 || answer.contains("\"error")) {
        throw new LabException("cannot import the image: " + answer.strip());
      }
    }
  }

  /** The containers, running or not, that have a label given as {@code KEY=VALUE}. */
  List<JsonNode> containers(String label) {
    ObjectNode filter = Json.MAPPER.createObjectNode();
    filter.putArray("label").add(label);
    String query = "?all=1&filters=" + URLEncoder.encode(filter.toString(), UTF_8);
    return ask("GET", "/containers/json" + query, "").orThrow().valueStream().toList();
  }

  /** Removes a container in any state, and waits until it is gone. */
  void remove(String id) {
    Answer answer = ask("DELETE", "/containers/" + id + "?force=1&v=1", "");
    if (!awaitRemoval(id, Duration.ofSeconds(30))) {
      throw new LabException("cannot remove the container " + id + ": " + answer.body());
    }
  }

  boolean awaitRemoval(String id, Duration limit) {
    return Waiting.until(
        limit, () -> ask("GET", "/containers/" + id + "/json", "").status() == NOT_FOUND);
  }

  Answer ask(String method, String path, String json) {
    return exchange(address, method, "/v" + api + path, json);
  }

  /** Makes a request after which the connection carries a process's streams. */
  Connection attach(String path, String json) {
    try {
      Connection connection = address.connect();
      if (connection.request("POST", "/v" + api + path, json, true) >= 400) {
        try (connection) {
          throw new LabException("the Docker engine refused: " + connection.line());
        }
      }
      return connection;
    } catch (IOException e) {
      throw address.unreachable(reason(e));
    }
  }

  private static Answer exchange(EngineAddress address, String method, String path, String json) {
    try (Connection connection = address.connect()) {
      int status = connection.request(method, path, json, false);
      return new Answer(status, Json.MAPPER.readTree(connection.body()));
    } catch (IOException e) {
      throw address.unreachable(reason(e));
    }
  }

  private static String reason(IOException e) {
    return e instanceof JsonProcessingException
        ? "the answer is not JSON"
        : requireNonNullElse(e.getMessage(), "it hung up");
  }

  private DockerHttpClient transport() {
    return new ZerodepDockerHttpClient.Builder().dockerHost(URI.create(address.url())).build();
  }

  private synchronized DockerClient client() {
    if (client == null) {
      DefaultDockerClientConfig config =
          DefaultDockerClientConfig.createDefaultConfigBuilder()
              .withDockerHost(address.url())
              .withDockerTlsVerify(false)
              .withApiVersion(api)
              .build();
      client = DockerClientImpl.getInstance(config, transport());
    }
    return client;
  }
}
