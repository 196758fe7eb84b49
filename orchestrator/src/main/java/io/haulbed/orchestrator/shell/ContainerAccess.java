package io.haulbed.orchestrator.shell;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.container.Call;
import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.session.Relay;
import io.haulbed.orchestrator.session.Request;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.List;

/** A lab in a container. One relay there takes all requests, and the engine starts the commands. */
final class ContainerAccess implements LabAccess {
  private final ContainerLab container;
  private final String name;
  private final OutputStream requests;
  private final Relay relay;

  ContainerAccess(ContainerLab container, String name) {
    this.container = container;
    this.name = name;
    Pipe in = pipe();
    Pipe out = pipe();
    requests = Channels.newOutputStream(in.sink());
    OutputStream answers = Channels.newOutputStream(out.sink());
    Call call =
        container.start(
            List.of("shell", "--relay", "--", name),
            new Call.Streams(Channels.newInputStream(in.source()), answers, System.err, false));
    Threads.start(
        "relay-call",
        () -> {
          try (answers) {
            call.await();
          } catch (IOException | LabException gone) {
            // The end of the answers says so.
          }
        });
    relay = new Relay(name, requests, Channels.newInputStream(out.source()));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public JsonNode ask(Request request) {
    return relay.ask(request);
  }

  @Override
  public Job start(List<String> command, Call.Streams streams) {
    Call call = container.startProgram(command, streams);
    return new Job() {
      @Override
      public void signal(String signal) {
        call.signalSession(signal);
      }

      @Override
      public void resize(int rows, int columns) {
        call.resize(rows, columns);
      }

      @Override
      public int await() {
        return call.await();
      }
    };
  }

  @Override
  public boolean isContained() {
    return true;
  }

  @Override
  public boolean isRunning() {
    return relay.isOpen();
  }

  @Override
  public void close() {
    try {
      requests.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Pipe pipe() {
    try {
      return Pipe.open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
