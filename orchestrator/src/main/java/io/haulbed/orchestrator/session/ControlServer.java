package io.haulbed.orchestrator.session;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.run.Happening;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Map;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;

/** A lab's control socket. Each connection carries one request and one answer. */
public final class ControlServer implements AutoCloseable {
  static final String SOCKET = "control.sock";
  static final String RESULT = "result";
  static final String BAD_INPUT = "bad-input";
  static final String FAILURE = "failure";
  private static final int MAX_REQUEST_BYTES = 1 << 20;

  private final History history;
  private final LabService service;
  private final ServerSocketChannel server;
  private final UserPrincipal owner;

  /**
   * Starts serving.
   *
   * @param onChange hears of each change that a client makes
   */
  public ControlServer(Lab lab, Origin origin, Consumer<Happening> onChange) {
    Path socket = lab.privateFolder().resolve(SOCKET);
    history = new History(lab);
    service = new LabService(lab, socket, origin, history, onChange);
    try {
      server =
          ServerSocketChannel.open(StandardProtocolFamily.UNIX)
              .bind(UnixDomainSocketAddress.of(socket));
      Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
      owner = Files.getOwner(socket);
    } catch (IOException e) {
      throw new LabException("cannot open the lab's control socket: " + e.getMessage(), e);
    }
    Threads.start("control-socket", this::accept);
  }

  /** Shows an event of a run's scenario to those who watch the lab. */
  public void notePlanned(Happening happening) {
    history.add(happening, "scenario");
  }

  private void accept() {
    try {
      while (true) {
        SocketChannel client = server.accept();
        Threads.start("control-client", () -> serve(client));
      }
    } catch (IOException closed) {
      // The lab is going away.
    }
  }

  private void serve(SocketChannel channel) {
    try (channel) {
      if (channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(owner)) {
        byte[] request = Channels.newInputStream(channel).readNBytes(MAX_REQUEST_BYTES);
        Channels.newOutputStream(channel).write(Json.MAPPER.writeValueAsBytes(answer(request)));
      }
    } catch (IOException clientLeft) {
      // Nobody is there to tell.
    }
  }

  private Map<String, Object> answer(byte[] request) {
    try {
      return Map.of(RESULT, service.answer(Json.MAPPER.readValue(request, Request.class)));
    } catch (InvalidInputException | IOException e) {
      return Map.of(BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      return Map.of(
          FAILURE, e instanceof LabException ? String.valueOf(e.getMessage()) : e.toString());
    }
  }

  @Override
  public void close() {
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
