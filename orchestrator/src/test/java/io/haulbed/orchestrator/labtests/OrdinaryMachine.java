package io.haulbed.orchestrator.labtests;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.lab.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Two made-up users: ann, who has subordinate IDs, and bob, who has none. */
record OrdinaryMachine(Path stage) {
  static final int ANN = 61001;

  /** The users get a copy of the built checkout, since they may be unable to read ours. */
  private static final String SET_UP =
      """
      set -eu; umask 022; cd "$2"
      cp -r --parents bin */target/*.jar */target/lib netem-profiles "$1"
      cd "$1"; chmod -R a+rX .
      cat /etc/passwd >passwd; cat /etc/group >group
      for user in ann:61001 bob:61002; do
        name=${user%:*} id=${user#*:}
        sed -i "/^$name:/d" passwd group
        echo "$name:x:$id:$id::$1/$name:/bin/sh" >>passwd
        echo "$name:x:$id:" >>group
        install -d -o "$id" -g "$id" "$name"
      done
      echo ann:300000:65536 | tee subuid >subgid
      """;

  static OrdinaryMachine in(Path stage) throws IOException {
    Labs.shell(SET_UP, stage.toString(), Installation.home().toString()).orThrow();
    return new OrdinaryMachine(stage);
  }

  Haulbed as(String user) {
    return as(user, "666");
  }

  Haulbed as(String user, String tunMode) {
    return new Haulbed(
        List.of(
            "unshare",
            "--mount",
            "--net",
            "bash",
            Path.of("src/test/resources/labs/as-user").toAbsolutePath().toString(),
            stage.toString(),
            user,
            tunMode,
            stage.resolve("bin/orchestrator").toString()));
  }

  Path home(String user) {
    return stage.resolve(user);
  }

  /** Writes a scenario that both users can read. */
  String scenario(String yaml) throws IOException {
    String file = Labs.write(stage, yaml).toString();
    Labs.shell("chmod 644 \"$1\"", file).orThrow();
    return file;
  }
}
