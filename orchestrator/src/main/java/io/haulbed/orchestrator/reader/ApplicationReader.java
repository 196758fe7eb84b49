package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Application;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a host's {@code image}, {@code command} and {@code environment}. */
final class ApplicationReader {
  private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_][A-Za-z0-9_.-]*");

  private ApplicationReader() {}

  static @Nullable Application read(Fields fields) {
    if (!fields.mentions("image")) {
      Stream.of("command", "environment")
          .forEach(key -> fields.forbid(key, "needs an 'image' beside it"));
      return null;
    }
    String image = fields.optional("image", ApplicationReader::image);
    List<String> command = fields.optional("command", Values::command, List.of());
    Map<String, String> environment =
        fields.optional("environment", ApplicationReader::environment, Map.of());
    return image == null ? null : new Application(image, command, environment);
  }

  private static String image(Value value) {
    String expected = "an image's name, such as nginx:1.27";
    String name = Values.text(value, expected);
    if (!Application.isImageName(name)) {
      throw Values.unexpected(value, expected);
    }
    return name;
  }

  private static Map<String, String> environment(Value value) {
    Map<String, String> variables = new LinkedHashMap<>();
    for (Value.Member member : Values.mapping(value, "{PORT: 8080}").members().values()) {
      if (!VARIABLE.matcher(member.key().text()).matches()) {
        throw Values.unexpected(member.key(), "a variable's name, such as PORT");
      }
      variables.put(member.key().text(), Values.argument(member.value()));
    }
    return variables;
  }
}
