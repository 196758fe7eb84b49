package io.haulbed.orchestrator.shell;

import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Splits a line as a shell does, with no expansion. */
final class Words {
  private static final Pattern PIECE =
      Pattern.compile("'([^']*)'|\"([^\"]*)\"|\\\\(.)|([^\\s'\"\\\\]+)|\\s+");

  private Words() {}

  static List<String> of(String line) {
    List<String> words = new ArrayList<>();
    Matcher piece = PIECE.matcher(line);
    boolean inWord = false;
    for (int at = 0; at < line.length() && (inWord || line.charAt(at) != '#'); at = piece.end()) {
      if (!piece.region(at, line.length()).lookingAt()) {
        throw new InvalidInputException("the line ends inside a quotation");
      }
      Optional<String> text =
          IntStream.rangeClosed(1, 4).mapToObj(piece::group).filter(Objects::nonNull).findFirst();
      if (text.isPresent()) {
        words.add((inWord ? words.remove(words.size() - 1) : "") + text.get());
      }
      inWord = text.isPresent();
    }
    return words;
  }

  /** A time as in a scenario, or a number of seconds as for sleep(1). */
  static Duration time(String word) {
    return Origin.time(word.matches("[\\d.]+") ? word + "s" : word);
  }
}
