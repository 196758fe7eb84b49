package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.Shortest;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import java.time.Duration;

/** What a controller is given to work with. All but the directory and the journal are its own. */
public record Post(
    String name,
    Directory directory,
    Scheduler scheduler,
    DiscoveryTiming timing,
    Journal journal,
    Labels labels,
    Ledger ledger) {
  /** For how long replaced rules stay, beyond their path's latency, for packets under way. */
  static final Duration DRAIN = Duration.ofSeconds(1);

  boolean isRoot() {
    return directory.region(name).parent() == null;
  }

  Shortest shortest() {
    return directory.layout().shortest();
  }

  double millisSince(long nanos) {
    return (scheduler.nanos() - nanos) / 1e6;
  }

  /** Adds an entry to the run's timeline. */
  public void note(String type, JournalWriter.Fields fields) {
    journal.timeline(
        type,
        json -> {
          json.writeStringField("controller", name);
          fields.write(json);
        });
  }
}
