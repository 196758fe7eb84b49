package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.scenario.Ratio;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Turns a mode's keys into the flags of the same names for its controller or its agents. */
final class ModeFlags {
  private final Fields fields;
  private final List<String> arguments = new ArrayList<>();

  ModeFlags(Fields fields) {
    this.fields = fields;
  }

  List<String> arguments() {
    return List.copyOf(arguments);
  }

  /** These flags, and then the others. */
  List<String> and(ModeFlags others) {
    return Stream.concat(arguments.stream(), others.arguments.stream()).toList();
  }

  void pass(String flag, Object value) {
    arguments.addAll(List.of("--" + flag, value.toString()));
  }

  /** The first choice is the default. */
  void passChoice(String key, String... choices) {
    pass(
        key,
        fields.optional(key, value -> Values.choice(value, "rule", List.of(choices)), choices[0]));
  }

  double passPercentage(String key, double fallback) {
    double share = fields.optional(key, Units::ratio, new Ratio(fallback)).value();
    pass(key, BigDecimal.valueOf(share).movePointRight(2).toPlainString());
    return share;
  }

  /** A number from 0 to 1. */
  void passWeight(String key, double fallback) {
    pass(key, fields.optional(key, value -> Units.number(value, 0, 1), fallback));
  }

  void passInteger(String key, int min, int max, int fallback) {
    pass(key, fields.optional(key, value -> Values.integer(value, min, max), fallback));
  }
}
