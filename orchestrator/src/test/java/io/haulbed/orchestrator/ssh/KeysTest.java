package io.haulbed.orchestrator.ssh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.PublicKeyEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeysTest {
  @TempDir Path folder;

  private PublicKey key(String name) {
    return HostKey.load(folder.resolve(name)).getPublic();
  }

  private Path authorize(String text) throws IOException {
    return Files.writeString(folder.resolve("keys"), text);
  }

  @Test
  void theHostKeyStaysAndIsPrivate() throws IOException {
    assertThat(KeyUtils.compareKeys(key("host"), key("host"))).isTrue();
    Path file = folder.resolve("host");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");

    Files.writeString(file, "no key");
    assertThatThrownBy(() -> key("host")).hasMessageContaining("not a private key");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    assertThatThrownBy(() -> key("host")).hasMessageContaining("mode 600");
  }

  @Test
  void aWrongLineIsRefusedAtTheStart() throws IOException {
    String line = PublicKeyEntry.toString(key("ann"));
    Path file = authorize("# class\ncommand=\"echo a b\" " + line + "\nnonsense\nrestrict " + line);

    assertThatThrownBy(() -> new AuthorizedKeys(file, any -> {}))
        .hasMessageContainingAll(
            ":2", "'command'", ":3", "expected a public key", ":4", "'restrict'");
  }

  @Test
  void aChangeHoldsFromTheNextLogin() throws IOException {
    String ann = PublicKeyEntry.toString(key("ann"));
    String bob = PublicKeyEntry.toString(key("bob"));
    List<String> log = new ArrayList<>();
    AuthorizedKeys keys =
        new AuthorizedKeys(authorize("no-port-forwarding " + ann + " ann"), log::add);
    assertThat(keys.find(key("ann")).orElseThrow().owner()).isEqualTo("ann");
    assertThat(keys.find(key("bob"))).isEmpty();

    Path file = authorize("from=\"10.0.0.1\" " + ann + "\n" + bob);
    assertThat(keys.find(key("ann"))).isEmpty();
    assertThat(keys.find(key("bob"))).isPresent();
    assertThat(log).singleElement().asString().contains("'from'");

    Files.delete(file);
    assertThat(keys.find(key("bob"))).isEmpty();
  }
}
