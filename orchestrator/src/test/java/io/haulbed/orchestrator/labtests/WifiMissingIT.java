package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test hides what this machine may have, so it holds with and without Mininet-WiFi. */
class WifiMissingIT {
  @TempDir Path folder;

  @Test
  void noMininetWifiIsNamedWithTheRemedy() throws IOException {
    assertThat(complaint()).contains("No module named 'mn_wifi'", "HAULBED_PYTHON");
  }

  @Test
  void noDriverIsNamedWithTheRemedy() throws IOException {
    Files.createFile(folder.resolve("mn_wifi.py"));

    assertThat(complaint()).contains("sudo modprobe mac80211_hwsim radios=0");
  }

  /** Runs with no loaded module in sight, and a Python that finds only what the folder holds. */
  private String complaint() throws IOException {
    Path python = folder.resolve("python");
    Files.writeString(python, "#!/bin/sh\nexec /usr/bin/python3 -S \"$@\"\n")
        .toFile()
        .setExecutable(true);
    Path out = folder.resolve("out");
    ProcessBuilder builder =
        Labs.HAULBED.process(
            "run", Labs.PAIR, "--backend", "mininet-wifi", "--out", out.toString());
    String hide = "mount -t tmpfs none /sys/module && exec \"$@\"";
    builder.command().addAll(0, List.of("unshare", "--mount", "sh", "-c", hide, "sh"));
    builder.environment().put("HAULBED_PYTHON", python.toString());
    builder.environment().put("PYTHONPATH", folder.toString());

    Output output = Output.of(builder.start());

    assertThat(output.status()).as(output.stderr()).isEqualTo(3);
    assertThat(out).doesNotExist();
    return output.stderr();
  }
}
