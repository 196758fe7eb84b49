package io.haulbed.orchestrator.ssh;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.TextFiles;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.sshd.common.config.keys.AuthorizedKeyEntry;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.PublicKeyEntryResolver;

/** A file in OpenSSH's format, which is read again at each login. */
public final class AuthorizedKeys {
  /** These forbid only what the server never allows. */
  private static final Set<String> ENFORCED =
      Set.of("no-port-forwarding", "no-agent-forwarding", "no-x11-forwarding", "no-user-rc");

  /** A key that may log in, under its comment or else its fingerprint. */
  record Key(PublicKey key, String owner) {}

  private final Path file;
  private final Consumer<String> log;
  private String text;
  private List<Key> keys;

  /**
   * Reads the file for the first time.
   *
   * @param log hears of lines that are wrong after a later change
   * @throws InvalidInputException if any line is wrong, or none has a key
   */
  public AuthorizedKeys(Path file, Consumer<String> log) {
    this.file = file;
    this.log = log;
    text = TextFiles.read(file);
    List<Problem> problems = new ArrayList<>();
    keys = parse(problems::add);
    if (!problems.isEmpty()) {
      throw new InvalidInputException(problems);
    }
    if (keys.isEmpty()) {
      throw new InvalidInputException(file + " has no key, so nobody could log in");
    }
  }

  synchronized Optional<Key> find(PublicKey offered) {
    try {
      String now = TextFiles.read(file);
      if (!now.equals(text)) {
        text = now;
        keys = parse(problem -> log.accept("warning: " + problem + "; this key cannot log in"));
      }
    } catch (InvalidInputException e) {
      log.accept("warning: " + e.getMessage() + "; no key can log in");
      return Optional.empty();
    }
    return keys.stream().filter(each -> KeyUtils.compareKeys(each.key(), offered)).findFirst();
  }

  private List<Key> parse(Consumer<Problem> problems) {
    List<Key> parsed = new ArrayList<>();
    List<String> lines = text.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) {
        continue;
      }
      Position position = new Position(file.toString(), i + 1);
      try {
        AuthorizedKeyEntry entry = AuthorizedKeyEntry.parseAuthorizedKeyEntry(lines.get(i));
        Optional<String> option =
            entry.getLoginOptions().keySet().stream()
                .filter(name -> !ENFORCED.contains(name.toLowerCase(Locale.ROOT)))
                .findFirst();
        if (option.isPresent()) {
          problems.accept(
              new Problem(
                  position,
                  "this server does not enforce the option " + Problem.quote(option.get())));
        } else {
          PublicKey key = entry.resolvePublicKey(null, PublicKeyEntryResolver.FAILING);
          String comment = requireNonNullElse(entry.getComment(), "");
          parsed.add(new Key(key, comment.isEmpty() ? KeyUtils.getFingerPrint(key) : comment));
        }
      } catch (IOException | GeneralSecurityException | RuntimeException e) {
        problems.accept(new Problem(position, "expected a public key, as in id_ed25519.pub"));
      }
    }
    return parsed;
  }
}
