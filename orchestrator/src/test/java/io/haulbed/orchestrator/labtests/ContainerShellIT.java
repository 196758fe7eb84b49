package io.haulbed.orchestrator.labtests;

import static io.haulbed.orchestrator.labtests.Labs.HAULBED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Output;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("container")
@Timeout(180)
class ContainerShellIT {
  private static final String LAB = "shell-in-container";

  @Test
  void usersReachTheContainerAndNotTheHost(@TempDir Path folder) throws IOException {
    Path scenario = Labs.write(folder, "topology: {linear: 2}");
    Process shell =
        HAULBED.process("shell", scenario.toString(), "--container", "--name", LAB).start();
    try {
      shell.getOutputStream().write("h1 hostname\n".getBytes(UTF_8));
      shell.getOutputStream().flush();
      assertThat(shell.inputReader(UTF_8).readLine()).isEqualTo("h1");
      try (SshSite site = new SshSite(LAB, folder)) {
        assertThat(site.ssh("in\n", "h1@server", "cat; test -e " + folder.resolve("host")))
            .isEqualTo(new Output(1, "in\n", ""));
        Output lab =
            site.ssh("pingall\nsave a.yaml\ncapture s1 s2 -w a.pcap\nsave\n", "-T", "lab@server");
        assertThat(lab.stdout()).contains("(2/2 received)", "type: ping");
        assertThat(lab.stderr()).contains("line 2: this lab is in a container", "line 3: this lab");
        assertThat(folder).isDirectoryNotContaining("glob:**/a.*");
        ShellIT.assertTerminals(site, folder);

        Process client = site.start("ann", "h1@server", "echo; sleep 7002 | cat");
        assertThat(client.inputReader(UTF_8).readLine()).isEmpty();
        client.destroyForcibly();
        await().until(() -> site.ssh("", "h1@server", "pgrep -x sleep").status() == 1);

        Labs.feed(shell, "save " + folder.resolve("saved.yaml")).orThrow();
        await().until(() -> !site.server().isAlive());
      }
    } finally {
      shell.destroy();
    }
    assertThat(HAULBED.command("validate", folder.resolve("saved.yaml").toString()).status())
        .isZero();
    assertThat(HAULBED.command("list").stdout()).doesNotContain(LAB);
  }
}
