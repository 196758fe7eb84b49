package io.haulbed.openflow.program;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.haulbed.openflow.Scheduler;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Writes each event as one line of JSON. */
public final class JournalWriter {
  private static final JsonFactory JSON = new JsonFactory();

  /** Writes an event's own fields. */
  public interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  private final Writer output;
  private final LongSupplier nanos;
  private final Logger log;
  private final StringWriter unwritten = new StringWriter();
  private boolean failed;

  public JournalWriter(Writer output, LongSupplier nanos, Logger log) {
    this.output = output;
    this.nanos = nanos;
    this.log = log;
  }

  /** Opens a journal for appending; with no file, events are discarded. */
  public static Writer open(@Nullable Path file) throws IOException {
    if (file == null) {
      return Writer.nullWriter();
    }
    try {
      return Files.newBufferedWriter(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new IOException("cannot write the journal: " + e, e);
    }
  }

  /** Writes an event at once. A journal that cannot be written does not stop the network. */
  public synchronized void append(String type, Fields fields) {
    gather(type, fields);
    flush();
  }

  /**
   * For events that come in bursts, where a system call each would be most of their cost. They are
   * written when the scheduler's thread has its next turn, or with any earlier {@link #append}.
   */
  public synchronized void appendSoon(Scheduler scheduler, String type, Fields fields) {
    if (unwritten.getBuffer().isEmpty()) {
      scheduler.after(Duration.ZERO, this::flush);
    }
    gather(type, fields);
  }

  private void gather(String type, Fields fields) {
    int end = unwritten.getBuffer().length();
    try {
      try (JsonGenerator json = JSON.createGenerator(unwritten)) {
        json.writeStartObject();
        json.writeNumberField("nanos", nanos.getAsLong());
        json.writeStringField("type", type);
        fields.write(json);
        json.writeEndObject();
      }
      end = unwritten.append('\n').getBuffer().length();
    } catch (IOException e) {
      complain(e);
    } finally {
      // An event that failed half-way leaves nothing.
      unwritten.getBuffer().setLength(end);
    }
  }

  private synchronized void flush() {
    String lines = unwritten.toString();
    unwritten.getBuffer().setLength(0);
    try {
      output.write(lines);
      output.flush();
    } catch (IOException e) {
      complain(e);
    }
  }

  private void complain(IOException e) {
    if (!failed) {
      log.error("cannot write the journal: {}", e.toString());
    }
    failed = true;
  }
}
