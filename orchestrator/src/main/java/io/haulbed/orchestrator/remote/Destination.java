package io.haulbed.orchestrator.remote;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A machine as the user names it: {@code [USER@]HOST[:PORT]}. */
record Destination(@Nullable String user, String host, @Nullable Integer port) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(\\w[\\w.@\\\\-]*)@)?(?:(\\w[\\w.+-]*)|\\[([\\w:.%]+)\\])(?::(\\d{1,5}))?");

  static Destination parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (parts.matches()) {
      Integer port = parts.group(4) == null ? null : Integer.valueOf(parts.group(4));
      if (port == null || (port >= 1 && port <= 65535)) {
        return new Destination(
            parts.group(1), requireNonNullElse(parts.group(2), parts.group(3)), port);
      }
    }
    throw new InvalidInputException(
        "a host is written [USER@]HOST[:PORT], such as ada@lab.example.org, not '" + text + "'");
  }

  /** What OpenSSH's client takes for it. */
  List<String> arguments() {
    List<String> words = new ArrayList<>();
    if (user != null) {
      words.addAll(List.of("-l", user));
    }
    if (port != null) {
      words.addAll(List.of("-p", port.toString()));
    }
    words.add(host);
    return words;
  }
}
