package io.haulbed.agent;

import io.haulbed.agent.netns.NetworkNamespace;
import io.haulbed.agent.reroute.Rehearsal;
import io.haulbed.openflow.program.LibraryDefaults;
import io.haulbed.openflow.program.Preloading;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine;

/** Does what a starting agent does, so that {@code bin/class-archive} sees its classes. */
final class ArchiveRehearsal {
  private ArchiveRehearsal() {}

  /** The argument is a scratch folder. */
  public static void main(String[] arguments) throws Exception {
    LibraryDefaults.apply();
    Path scratch = Path.of(arguments[0]);
    // A folder cannot be a journal, so this checks the flags and returns before it dials.
    new CommandLine(new Main())
        .execute(
            "--controller=127.0.0.1:6653",
            "--journal=" + scratch,
            "--node=s1",
            "--switch=" + scratch.resolve("absent"),
            "--trunk-ports=1");
    Preloading.sockets(scratch);
    var unused = Rehearsal.run();
    try {
      NetworkNamespace.openSocketIn(scratch.resolve("absent")).close();
    } catch (IOException expected) {
      // The attempt has loaded JNA.
    }
    Preloading.ownClasses(Main.class);
    System.exit(0);
  }
}
