package io.haulbed.orchestrator.ssh;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.results.Disk;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.Set;
import org.apache.sshd.common.NamedResource;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.common.util.security.SecurityUtils;

/** The server's own key, in a file of OpenSSH's format that only its owner can read. */
public final class HostKey {
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rw-------");

  private HostKey() {}

  /** Makes an Ed25519 key first if the file does not exist. */
  public static KeyPair load(Path file) {
    try {
      if (Files.notExists(file)) {
        create(file);
      }
      if (!PRIVATE.containsAll(Files.getPosixFilePermissions(file))) {
        throw new InvalidInputException("the host key " + file + " must be a file with mode 600");
      }
      try (InputStream text = Files.newInputStream(file)) {
        Iterable<KeyPair> keys =
            SecurityUtils.loadKeyPairIdentities(
                null, NamedResource.ofName(file.toString()), text, null);
        if (keys == null || !keys.iterator().hasNext()) {
          throw new GeneralSecurityException("no key");
        }
        return keys.iterator().next();
      }
    } catch (IOException e) {
      throw new InvalidInputException("cannot use the host key " + file + ": " + Disk.reason(e));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new InvalidInputException(file + " is not a private key without a passphrase");
    }
  }

  /** As {@code ssh} shows it. */
  public static String fingerprint(KeyPair key) {
    return KeyUtils.getKeyType(key) + " " + KeyUtils.getFingerPrint(key.getPublic());
  }

  private static void create(Path file) throws IOException, GeneralSecurityException {
    KeyPair key = KeyUtils.generateKeyPair(KeyPairProvider.SSH_ED25519, 256);
    Path draft =
        Files.createTempFile(
            requireNonNull(file.toAbsolutePath().getParent()),
            ".host-key",
            "",
            PosixFilePermissions.asFileAttribute(PRIVATE));
    try {
      try (OutputStream text = Files.newOutputStream(draft)) {
        OpenSSHKeyPairResourceWriter.INSTANCE.writePrivateKey(key, "haulbed", null, text);
      }
      Files.createLink(file, draft);
    } catch (FileAlreadyExistsException anotherServerWasFirst) {
      // Both then use its key.
    } finally {
      Files.delete(draft);
    }
  }
}
