package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.LiveLab;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hosts that name an image: here a web server, with none of the lab's tools. */
@Tag("container")
class ApplicationIT {
  private static final String IMAGE = "haulbed-test/web:" + ProcessHandle.current().pid();

  private static final String SCENARIO =
      """
      duration: 2s
      topology: {linear: 2}
      defaults: {link: {delay: 10ms}}
      nodes:
        h1: {image: '%1$s', environment: {GREETING: 'hello, $world'}}
        h2: {image: '%1$s', command: ['until wget -O - http://h1/; do sleep 0.1; done']}
      traffic:
        probe: {type: ping, from: h1, to: h2}
        bulk: {type: tcp, from: h2, to: h1, rate: 1Mbit}
      """
          .formatted(IMAGE);

  @TempDir Path folder;

  @BeforeAll
  static void makeImage(@TempDir Path root) throws IOException {
    Labs.shell(
            """
            set -e -o pipefail
            cd "$1"; chmod 755 .; mkdir bin etc www
            cp "$(command -v busybox)" bin/
            for library in $(ldd bin/busybox | grep -o '/[^ ]*'); do cp --parents "$library" .; done
            for tool in sh cat httpd id ls sleep wget; do ln -s busybox bin/$tool; done
            echo 'web:x:1234:99::/www:/bin/sh' >etc/passwd; chown 1234 www
            tar -c . | docker import -c 'ENTRYPOINT ["sh", "-c"]' -c 'USER web' -c 'WORKDIR /www' \
              -c 'ENV GREETING=unset KEPT=kept' \
              -c 'CMD ["echo $GREETING $KEPT $(id -u) >index.html; echo serving >/dev/stderr; httpd -f"]' - "$2"
            """,
            root.toString(),
            IMAGE)
        .orThrow();
  }

  @AfterAll
  static void removeImage() throws IOException {
    // This fails if a container of the image is left.
    Docker.docker("rmi", IMAGE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--backend=namespace", "--container"})
  void applicationsTalkOverTheEmulatedNetwork(String flag) throws IOException {
    Labs.HAULBED
        .command("run", Labs.write(folder, SCENARIO).toString(), flag, "--out", folder + "/out")
        .orThrow();

    Path logs = folder.resolve("out/runs/0001/logs");
    assertThat(logs.resolve("h1.application.log")).content().contains("serving");
    assertThat(logs.resolve("h2.application.log")).content().contains("hello, $world kept 1234");
    assertThat(Labs.stored(folder).flows().get("probe").rttMinMs()).isGreaterThan(20);
    assertThat(Labs.stored(folder).flows().get("bulk").throughputBps()).isPositive();
  }

  @Test
  void execSeesEachHostsOwnFilesAndAFailingApplicationFailsTheLab() {
    String waiting = "nodes.h2.command=['until [ -e /end ]; do sleep 0.1; done; echo why; exit 4']";
    try (LiveLab lab = Labs.HAULBED.up(Labs.write(folder, SCENARIO), waiting)) {
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> lab.exec("h1", "cat", "index.html").stdout().startsWith("hello"));
      assertThat(lab.exec("h2", "ls", "/www").orThrow()).isEmpty();
      assertThat(lab.exec("h2", "ls", "/sys/class/net").orThrow()).contains("eth0");
      assertThat(lab.exec("h2", "iperf3", "--version").status()).isEqualTo(127);

      lab.exec("h2", "sh", "-c", ": >/end").orThrow();

      await().atMost(Duration.ofSeconds(30)).until(() -> lab.inspect().hasNonNull("error"));
      assertThat(lab.inspect().path("error").asText())
          .contains("the application of h2 exited with status 4", "why");
    }
  }
}
