package io.haulbed.controller;

import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.openflow.program.LibraryDefaults;
import io.haulbed.openflow.program.Preloading;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine;

/** Does what a starting controller does, so that {@code bin/class-archive} sees its classes. */
final class ArchiveRehearsal {
  private ArchiveRehearsal() {}

  /** The argument is a scratch folder. */
  public static void main(String[] arguments) throws Exception {
    LibraryDefaults.apply();
    // A folder cannot be a journal, so this goes as far as listening and then returns.
    new CommandLine(new Main()).execute("--listen", "127.0.0.1:0", "--journal", arguments[0]);
    Preloading.sockets(Path.of(arguments[0]));

    DiscoveryTiming timing = new DiscoveryTiming(Duration.ofSeconds(1), Duration.ofSeconds(3));
    Modes modes = new Modes();
    for (String mode : List.of("sdn", "hybrid", "mesh-te", "sodalite")) {
      new Rehearsal(timing, modes.pipeline(mode, null), modes.named(mode)).run();
    }
    Preloading.ownClasses(Main.class);
    System.exit(0);
  }
}
