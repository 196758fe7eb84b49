package io.haulbed.orchestrator.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.machine.Preflight;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.reader.Suggestions;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Talks to a lab that another process holds. */
public record LabClient(RunningLab lab) {
  static final Duration ANSWER_LIMIT = Duration.ofSeconds(30);

  /** Finds one of the caller's labs. */
  public static LabClient named(String name) {
    List<RunningLab> labs = RunningLab.all();
    String advice = Preflight.isRoot() ? "" : " (a lab that was started with sudo needs sudo)";
    return new LabClient(
        labs.stream()
            .filter(lab -> lab.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "no lab named "
                            + name
                            + " is running"
                            + advice
                            + hint(name, labs.stream().map(RunningLab::name).toList()))));
  }

  static String hint(String wrong, List<String> valid) {
    return Suggestions.nearest(wrong, valid).map(near -> "; did you mean " + near + "?").orElse("");
  }

  public JsonNode ask(Request request) {
    return result(lab.name(), parse(answer(request)));
  }

  /** Asks for a command, and starts no ObjectMapper unless the lab refuses. */
  public List<String> askForWords(Request request) {
    byte[] answer = answer(request);
    try (JsonParser json = new JsonFactory().createParser(answer)) {
      if (json.nextToken() == JsonToken.START_OBJECT
          && ControlServer.RESULT.equals(json.nextFieldName())
          && json.nextToken() == JsonToken.START_ARRAY) {
        List<String> words = new ArrayList<>();
        while (json.nextToken() == JsonToken.VALUE_STRING) {
          words.add(json.getText());
        }
        return words;
      }
    } catch (IOException e) {
      throw unreachable(e);
    }
    return words(result(lab.name(), parse(answer)));
  }

  private byte[] answer(Request request) {
    CompletableFuture<byte[]> exchange =
        Threads.supply("ask", () -> send(request.toJson().getBytes(UTF_8)));
    if (!Waiting.completes(exchange, ANSWER_LIMIT)) {
      throw new LabException(
          "lab "
              + lab.name()
              + " does not answer; `orchestrator down "
              + lab.name()
              + "` removes it");
    }
    return Threads.join(exchange);
  }

  static JsonNode result(String lab, JsonNode answer) {
    if (answer.has(ControlServer.BAD_INPUT)) {
      throw new InvalidInputException(answer.path(ControlServer.BAD_INPUT).asText());
    }
    if (!answer.has(ControlServer.RESULT)) {
      throw new LabException(
          answer.path(ControlServer.FAILURE).asText("lab " + lab + " gave no answer"));
    }
    return answer.path(ControlServer.RESULT);
  }

  /** The words of a command that the lab gave as an answer. */
  public static List<String> words(JsonNode command) {
    return command.valueStream().map(JsonNode::asText).toList();
  }

  JsonNode exchange(byte[] request) {
    return parse(send(request));
  }

  private JsonNode parse(byte[] answer) {
    try {
      return Json.MAPPER.readTree(answer);
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private byte[] send(byte[] request) {
    try (SocketChannel channel =
        SocketChannel.open(
            UnixDomainSocketAddress.of(lab.privateFolder().resolve(ControlServer.SOCKET)))) {
      Channels.newOutputStream(channel).write(request);
      channel.shutdownOutput();
      return Channels.newInputStream(channel).readAllBytes();
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private LabException unreachable(IOException e) {
    return new LabException(
        "lab " + lab.name() + " is still starting, or is ending (" + e.getMessage() + ")", e);
  }
}
