package io.haulbed.orchestrator.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.results.Json;
import java.io.BufferedReader;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;

/**
 * Carries requests over a pair of streams, so that one process in a container serves all who use
 * its lab from outside. Each line is a number, a space and JSON; an answer has its request's
 * number.
 */
public final class Relay {
  private final PrintStream requests;
  private final AtomicLong numbers = new AtomicLong();
  private final Map<String, CompletableFuture<JsonNode>> waiting = new ConcurrentHashMap<>();
  private final CompletableFuture<?> end;
  private final String lab;

  /** The outer end. */
  public Relay(String lab, OutputStream requests, InputStream answers) {
    this.lab = lab;
    this.requests = new PrintStream(requests, true, UTF_8);
    end =
        Threads.supply(
            "relay",
            () -> {
              read(
                  answers,
                  (number, json) ->
                      Optional.ofNullable(waiting.get(number))
                          .ifPresent(asker -> asker.complete(parse(json))));
              return lab;
            });
  }

  /** The inner end. It returns when its input or the lab ends. */
  public static void serve(LabClient client, InputStream requests, PrintStream answers) {
    Thread reader =
        Threads.start(
            "relay",
            () ->
                read(
                    requests,
                    (number, json) ->
                        Threads.start(
                            "ask", () -> answers.println(number + " " + answer(client, json)))));
    while (reader.isAlive() && Proc.isRunning(client.lab().pid())) {
      LockSupport.parkNanos(200_000_000);
    }
  }

  public JsonNode ask(Request request) {
    String number = Long.toString(numbers.incrementAndGet());
    CompletableFuture<JsonNode> answer = new CompletableFuture<>();
    waiting.put(number, answer);
    try {
      requests.println(number + " " + request.toJson());
      Waiting.until(
          LabClient.ANSWER_LIMIT,
          () -> Waiting.completes(answer, Duration.ofMillis(200)) || !isOpen());
      if (!answer.isDone()) {
        throw new LabException("lab " + lab + (isOpen() ? " does not answer" : " has ended"));
      }
      return LabClient.result(lab, answer.join());
    } finally {
      waiting.remove(number);
    }
  }

  public boolean isOpen() {
    return !end.isDone();
  }

  private static JsonNode answer(LabClient client, String request) {
    try {
      return client.exchange(request.getBytes(UTF_8));
    } catch (LabException e) {
      return Json.MAPPER.createObjectNode().put(ControlServer.FAILURE, e.getMessage());
    }
  }

  private static void read(InputStream stream, BiConsumer<String, String> taker) {
    new BufferedReader(new InputStreamReader(stream, UTF_8))
        .lines()
        .map(line -> line.split(" ", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> taker.accept(parts[0], parts[1]));
  }

  static JsonNode parse(String json) {
    try {
      return Json.MAPPER.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
