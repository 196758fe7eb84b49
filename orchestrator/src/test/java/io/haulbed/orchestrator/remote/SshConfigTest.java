package io.haulbed.orchestrator.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SshConfigTest {
  private static SshConfig resolved(String text) {
    return new SshConfig(
        Destination.parse("lab"), text, Map.of("HOME", "/h", "SSH_AUTH_SOCK", "/agent"));
  }

  @Test
  void aDestinationHasItsParts() {
    assertThat(Destination.parse("a@b.org@lab:22"))
        .isEqualTo(new Destination("a@b.org", "lab", 22));
    assertThat(Destination.parse("[::1]")).isEqualTo(new Destination(null, "::1", null));
  }

  @Test
  void aDestinationIsNeverAnOption() {
    for (String text : List.of("", "-v", "a@", "@b", "a b", "a@-b", "lab:0", "lab:70000")) {
      assertThatThrownBy(() -> Destination.parse(text)).isInstanceOf(InvalidInputException.class);
    }
  }

  @Test
  void pathsStartAtHomeAndHaveTheirTokensFilledIn() {
    SshConfig config =
        resolved(
            """
            hostname far
            user ada
            port 2200
            identityfile ~/my keys/%r-%h
            userknownhostsfile {account}/.ssh/known_hosts /a b/c
            globalknownhostsfile none
            proxyjump one,bob@two:23
            """
                .replace("{account}", System.getProperty("user.home")));
    assertThat(config.identityFiles()).containsExactly(Path.of("/h/my keys/ada-far"));
    assertThat(config.knownHostsFiles())
        .containsExactly(Path.of("/h/.ssh/known_hosts"), Path.of("/a b/c"));
    assertThat(config.keyName()).isEqualTo("[far]:2200");
    assertThat(config.jumps())
        .containsExactly(new Destination(null, "one", null), new Destination("bob", "two", 23));
  }

  @Test
  void theAgentIsTheEnvironmentsUnlessTheConfigSaysOtherwise() {
    assertThat(resolved("").agent()).contains(Path.of("/agent"));
    assertThat(resolved("identityagent ~/a").agent()).contains(Path.of("/h/a"));
    assertThat(resolved("identityagent none").agent()).isEmpty();
  }

  @Test
  void aDeadPeerAlwaysTimesOut() {
    SshConfig config = resolved("serveraliveinterval 0\nconnecttimeout none");
    assertThat(config.aliveInterval()).isPositive();
    assertThat(config.connectTimeout()).isPositive();
  }

  @Test
  void whatCannotBeHonouredIsRefused() {
    assertThatThrownBy(() -> resolved("proxycommand nc %h %p"))
        .hasMessageContaining("ProxyCommand");
    assertThatThrownBy(() -> resolved("identityfile /%C").identityFiles())
        .hasMessageContaining("%C");
  }
}
