package io.haulbed.orchestrator.lab.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObstaclesTest {
  private static final String COUNT = "user.max_user_namespaces";
  private static final String CLONE = "kernel.unprivileged_userns_clone";
  private static final String APPARMOR = "kernel.apparmor_restrict_unprivileged_userns";

  private static List<String> explain(Map<String, Long> settings) {
    return Obstacles.explain(
        "unshare failed",
        name ->
            settings.containsKey(name)
                ? OptionalLong.of(settings.get(name))
                : OptionalLong.empty());
  }

  @ParameterizedTest
  @CsvSource({COUNT + ",0,10000", CLONE + ",0,1", APPARMOR + ",1,0"})
  void aSettingInTheWayIsNamedWithItsRemedy(String name, long value, long remedy) {
    assertThat(explain(Map.of(name, value)))
        .singleElement()
        .asString()
        .contains(name + " is " + value, "sysctl -w " + name + "=" + remedy);
  }

  @Test
  void everySettingInTheWayIsNamed() {
    assertThat(explain(Map.of(COUNT, 0L, CLONE, 1L, APPARMOR, 1L)))
        .satisfiesExactly(
            first -> assertThat(first).contains(COUNT),
            second -> assertThat(second).contains("AppArmor"));
  }

  @Test
  void aRefusalThatNoSettingExplainsIsQuoted() {
    assertThat(explain(Map.of(COUNT, 500L, CLONE, 1L, APPARMOR, 0L)))
        .isEqualTo(explain(Map.of()))
        .singleElement()
        .asString()
        .contains("unshare failed")
        .doesNotContain("sysctl");
  }

  @Test
  void theTunDeviceMustExist(@TempDir Path folder) throws IOException {
    Path device = folder.resolve("tun");

    assertThat(Obstacles.ofTun(device).orElseThrow()).contains("modprobe tun");
    assertThat(Obstacles.ofTun(Files.createFile(device))).isEmpty();
  }
}
