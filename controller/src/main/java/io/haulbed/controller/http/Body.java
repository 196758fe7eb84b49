package io.haulbed.controller.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.jr.ob.JSON;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.projectfloodlight.openflow.types.IPv4Address;

/** A request's JSON object. A value of the wrong kind is refused by its field's name. */
public final class Body {
  private static final int BAD_REQUEST = 400;

  private final Map<?, ?> values;

  private Body(Map<?, ?> values) {
    this.values = values;
  }

  /** Reads text that is one JSON object with only these fields. */
  public static Body parse(String text, List<String> fields) {
    Map<?, ?> values;
    try (JsonParser parser = JSON.std.createParser(text)) {
      if (!(JSON.std.anyFrom(parser) instanceof Map<?, ?> object) || parser.nextToken() != null) {
        throw new Refusal(BAD_REQUEST, "body", "must be one JSON object");
      }
      values = object;
    } catch (IOException e) {
      throw new Refusal(
          BAD_REQUEST,
          "body",
          "is not a JSON object"
              + lineOf(e)
              + ": "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
    return of(values, fields);
  }

  private static String lineOf(IOException failure) {
    return failure instanceof JsonProcessingException json && json.getLocation() != null
        ? ", at line " + json.getLocation().getLineNr()
        : "";
  }

  private static Body of(Map<?, ?> values, List<String> fields) {
    for (Object key : values.keySet()) {
      if (!fields.contains(String.valueOf(key))) {
        throw new Refusal(
            BAD_REQUEST,
            String.valueOf(key),
            "is not a field; the fields are " + String.join(", ", fields));
      }
    }
    return new Body(values);
  }

  public boolean has(String field) {
    return values.get(field) != null;
  }

  /** A JSON number, or text such as {@code "0x1234"}. */
  public long integer(String field, long least, long most) {
    String text = String.valueOf(required(field));
    Long number =
        text.startsWith("0x") ? Longs.tryParse(text.substring(2), 16) : Longs.tryParse(text);
    if (number == null || number < least || number > most) {
      throw new Refusal(BAD_REQUEST, field, "must be a whole number from " + least + " to " + most);
    }
    return number;
  }

  public IPv4Address address(String field) {
    if (required(field) instanceof String text
        && InetAddresses.isInetAddress(text)
        && !text.contains(":")) {
      return IPv4Address.of(text);
    }
    throw new Refusal(BAD_REQUEST, field, "must be an IPv4 address such as \"10.0.0.1\"");
  }

  public String text(String field) {
    if (required(field) instanceof String text && !text.isBlank()) {
      return text;
    }
    throw new Refusal(BAD_REQUEST, field, "must be text");
  }

  /** False if it is absent. */
  public boolean flag(String field) {
    if (has(field) && !(required(field) instanceof Boolean)) {
      throw new Refusal(BAD_REQUEST, field, "must be true or false");
    }
    return has(field) && (Boolean) required(field);
  }

  /** An object within this one, which may have only these fields. */
  public Body object(String field, String... fields) {
    if (required(field) instanceof Map<?, ?> inner) {
      return of(inner, List.of(fields));
    }
    throw new Refusal(BAD_REQUEST, field, "must hold objects");
  }

  /** Empty if it is absent. The reader finds each item under the list's own field. */
  public <T> List<T> list(String field, Function<Body, T> reader) {
    if (!has(field)) {
      return List.of();
    }
    if (required(field) instanceof List<?> items) {
      return items.stream()
          .map(item -> reader.apply(new Body(Collections.singletonMap(field, item))))
          .toList();
    }
    throw new Refusal(BAD_REQUEST, field, "must be a list");
  }

  private Object required(String field) {
    Object value = values.get(field);
    if (value == null) {
      throw new Refusal(BAD_REQUEST, field, "is missing");
    }
    return value;
  }
}
