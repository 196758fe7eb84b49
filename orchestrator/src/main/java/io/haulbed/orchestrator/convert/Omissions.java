package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Problem;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.text.WordUtils;

/** What a conversion left out or changed, with one line for each cause. */
public final class Omissions {
  private static final int COMMENT_WIDTH = 94;

  private final Map<String, Set<String>> subjectsByCause = new LinkedHashMap<>();

  public void add(String cause) {
    subjectsByCause.putIfAbsent(cause, new LinkedHashSet<>());
  }

  /** Adds a node, link or the like to those that the cause applies to. */
  public void add(String cause, String subject) {
    subjectsByCause.computeIfAbsent(cause, unused -> new LinkedHashSet<>()).add(subject);
  }

  public List<String> lines() {
    return subjectsByCause.entrySet().stream()
        .map(
            entry ->
                entry.getKey()
                    + (entry.getValue().isEmpty()
                        ? ""
                        : ": " + String.join(", ", entry.getValue())))
        .map(Omissions::oneLine)
        .toList();
  }

  /** The list as a comment for YAML or Python, under a heading; empty if there is nothing. */
  public String asComment() {
    StringBuilder text = new StringBuilder();
    lines().forEach(line -> text.append(comment("# - ", "#   ", line)));
    return text.isEmpty() ? "" : "#\n# Not carried over:\n" + text;
  }

  /** Any text as a comment for YAML or Python. */
  public static String comment(String text) {
    return comment("# ", "# ", oneLine(text));
  }

  private static String comment(String first, String next, String line) {
    return (first + WordUtils.wrap(line, COMMENT_WIDTH, "\n" + next, true))
            .replaceAll("(?m) +$", "")
        + "\n";
  }

  /** A line end in the user's text would end the comment. */
  private static String oneLine(String text) {
    return new Problem(Position.NONE, text).toString();
  }
}
