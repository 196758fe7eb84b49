package io.haulbed.orchestrator.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/**
 * The standard input of a container's first process, {@code containers/hold}. When it closes, as it
 * does however this process ends, the container ends and the engine removes it.
 */
public final class Lifeline implements AutoCloseable {
  private final ContainerLab lab;
  private final Connection connection;
  private boolean ready;
  private boolean kept;

  /** Takes hold of a container that has not started yet. */
  public Lifeline(String id, Blueprint blueprint) {
    Engine engine = blueprint.launch().engine();
    lab = new ContainerLab(engine, id, Blueprint.home(), blueprint.command(), blueprint.labs());
    connection =
        engine.attach("/containers/" + id + "/attach?stream=1&stdin=1&stdout=1&stderr=1", "");
  }

  /** Creates a container and starts it. */
  public static Lifeline start(Blueprint blueprint) {
    Engine engine = blueprint.launch().engine();
    String imageId = blueprint.launch().imageId();
    try (Sweeper sweeper = new Sweeper()) {
      String id =
          engine.attempt(
              "create the lab's container",
              client ->
                  blueprint
                      .applyTo(client.createContainerCmd(imageId).withLabels(sweeper.label()))
                      .exec()
                      .getId());
      try {
        Lifeline lifeline = new Lifeline(id, blueprint);
        engine.ask("POST", "/containers/" + id + "/start", "").orThrow();
        lifeline.awaitReady();
        return lifeline;
      } catch (LabException e) {
        engine.remove(id);
        throw e;
      }
    }
  }

  public void awaitReady() {
    exchange("", "ready");
    ready = true;
  }

  public ContainerLab lab() {
    return lab;
  }

  /** Lets the container outlive this process, for as long as its lab lasts. */
  public void keep() {
    exchange("keep\n", "kept");
    kept = true;
  }

  private void exchange(String line, String expected) {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    try {
      connection.write(line);
      connection.relayFrame(answer, answer);
    } catch (IOException e) {
      throw new LabException("lost the lab's container: " + e.getMessage(), e);
    }
    if (!answer.toString(UTF_8).strip().equals(expected)) {
      throw new LabException("the lab's container ended: " + answer.toString(UTF_8).strip());
    }
  }

  /** Unless the container is kept, waits until it is gone. */
  @Override
  public void close() {
    connection.close();
    if (!ready) {
      lab.engine().remove(lab.id());
    } else if (!kept) {
      lab.awaitEnd();
    }
  }
}
