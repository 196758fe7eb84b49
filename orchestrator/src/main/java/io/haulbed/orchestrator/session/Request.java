package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/**
 * One question to a running lab, sent as JSON.
 *
 * @param nodes the node, or the two ends of the link, that it is about
 * @param settings {@code KEY=VALUE} words for {@link Kind#SET}, or what another kind names
 * @param folder the caller's working folder
 * @param who names the caller in the timeline
 */
public record Request(
    Kind kind, List<String> nodes, List<String> settings, String folder, String who) {
  /** What is asked. */
  public enum Kind {
    INSPECT,
    /** The words that enter a node. */
    ENTER,
    /** The words that enter a node, but not its image. */
    ENTER_NETWORK,
    /** The command that prints a switch's rules and groups. */
    FLOWS,
    /** The command that captures a link. */
    CAPTURE,
    BREAK,
    BREAK_SILENTLY,
    RESTORE,
    SET,
    STOP,
    START,
    /** A radio event or a CPU load: its action and subject in place of nodes, and its keys. */
    EVENT,
    /** Enters an {@link Activity}, given as JSON, in the history. */
    REPORT,
    /** The timeline's lines, less the given number. */
    TIMELINE,
    /** The time now, for {@link #SAVE}. */
    CLOCK,
    /** The history as a scenario that starts at the given time. */
    SAVE,
    MODES,
    PATH
  }

  public static Request of(Kind kind, String... nodes) {
    return of(kind, List.of(nodes), List.of());
  }

  public static Request of(Kind kind, List<String> nodes, List<String> settings) {
    return new Request(kind, nodes, settings, Path.of("").toAbsolutePath().toString(), caller());
  }

  /** The name of the user who started this process. */
  public static String caller() {
    return System.getenv().getOrDefault("SUDO_USER", System.getProperty("user.name"));
  }

  public Request by(String user) {
    return new Request(kind, nodes, settings, folder, user);
  }

  /** Written by hand: an ObjectMapper would double the time that a short command takes. */
  String toJson() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeStringField("kind", kind.name());
      json.writeStringField("folder", folder);
      json.writeStringField("who", who);
      json.writeFieldName("nodes");
      json.writeArray(nodes.toArray(new String[0]), 0, nodes.size());
      json.writeFieldName("settings");
      json.writeArray(settings.toArray(new String[0]), 0, settings.size());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
