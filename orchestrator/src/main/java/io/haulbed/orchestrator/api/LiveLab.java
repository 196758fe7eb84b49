package io.haulbed.orchestrator.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.results.Json;
import java.io.UncheckedIOException;
import java.util.stream.Stream;

/** A running lab. Each method is the command of the same name. */
public final class LiveLab implements AutoCloseable {
  private final Haulbed haulbed;
  private final String name;
  private final Runnable removal;

  LiveLab(Haulbed haulbed, String name, Runnable removal) {
    this.haulbed = haulbed;
    this.name = name;
    this.removal = removal;
  }

  public String name() {
    return name;
  }

  public Output exec(String node, String... command) {
    return haulbed.command(words(command, "exec", name, node, "--"));
  }

  /** Starts a program, such as a server, that runs until it ends or the lab does. */
  public Process start(String node, String... command) {
    return Commands.start(haulbed.process(words(command, "exec", name, node, "--")));
  }

  public void breakLink(String a, String b) {
    link(a, b, "break");
  }

  /** Drops every frame while the carrier stays up. */
  public void breakLinkSilently(String a, String b) {
    link(a, b, "break", "--silent");
  }

  public void restoreLink(String a, String b) {
    link(a, b, "restore");
  }

  /** Changes a link, with settings such as {@code delay=5ms} or {@code reverse.loss=10%}. */
  public void impair(String a, String b, String... settings) {
    link(a, b, words(settings, "set"));
  }

  /** A switch's rules and groups. */
  public String flows(String node) {
    return haulbed.command("flows", name, node).orThrow();
  }

  public JsonNode inspect() {
    try {
      return Json.MAPPER.readTree(haulbed.command("inspect", name, "--json").orThrow());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Removes the lab, and waits until it is gone. */
  @Override
  public void close() {
    removal.run();
  }

  private void link(String a, String b, String... change) {
    haulbed.command(words(change, "link", name, a, b)).orThrow();
  }

  private static String[] words(String[] last, String... first) {
    return Stream.concat(Stream.of(first), Stream.of(last)).toArray(String[]::new);
  }
}
