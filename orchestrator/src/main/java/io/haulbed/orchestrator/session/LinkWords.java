package io.haulbed.orchestrator.session;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** Reads the words of a {@code link} command: the link, a verb, and settings. */
public final class LinkWords {
  /** {@code down} and {@code up} are Mininet's words for the first two. */
  public static final List<String> VERBS = List.of("break", "restore", "set", "down", "up");

  private LinkWords() {}

  /** Takes at least two words. */
  public static Request request(List<String> words, boolean silent) {
    int verb = words.size() > 2 && VERBS.contains(words.get(2)) ? 2 : 1;
    List<String> settings = new ArrayList<>(words.subList(verb + 1, words.size()));
    Request.Kind kind =
        switch (words.get(verb)) {
          case "break", "down" ->
              settings.remove("silent=true") || silent
                  ? Request.Kind.BREAK_SILENTLY
                  : Request.Kind.BREAK;
          case "restore", "up" -> Request.Kind.RESTORE;
          case "set" -> Request.Kind.SET;
          default -> {
            String wrong = words.get(Math.min(2, words.size() - 1));
            throw new InvalidInputException(
                "after the link, say break, restore or set; not "
                    + wrong
                    + LabClient.hint(wrong, VERBS));
          }
        };
    if (settings.isEmpty() == (kind == Request.Kind.SET)
        || (silent && kind != Request.Kind.BREAK_SILENTLY)) {
      throw new InvalidInputException(
          "the forms are: break [--silent], restore, and set KEY=VALUE..., such as set delay=5ms");
    }
    return Request.of(kind, words.subList(0, verb), settings);
  }
}
