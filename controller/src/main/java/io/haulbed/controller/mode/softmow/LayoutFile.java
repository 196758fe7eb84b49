package io.haulbed.controller.mode.softmow;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** Reads the file of {@code --layout}. */
final class LayoutFile {
  private static final Set<String> MAY_BE_NULL = Set.of("parent", "type");

  private LayoutFile() {}

  /** Throws {@link IllegalArgumentException} for any fault. */
  static Directory read(Path file) {
    ObjectMapper json =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
    try (JsonParser values = json.createParser(file.toFile())) {
      while (values.nextToken() != null) {
        check(values);
      }
      return new Directory(json.readValue(file.toFile(), WanLayout.class));
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw new IllegalArgumentException(file + line + ": " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read --layout " + file + ": " + e, e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  private static void check(JsonParser value) throws IOException {
    String name = value.currentName() == null ? "a value" : value.currentName();
    if (value.hasToken(JsonToken.VALUE_NULL) && !MAY_BE_NULL.contains(name)) {
      throw new JsonParseException(value, name + " must not be null");
    }
    // A datapath ID of 2^63 or more is written as a negative number.
    boolean isDpid = name.equals("dpid") || value.getParsingContext().inArray();
    if (value.currentToken().isNumeric() && !isDpid && value.getText().startsWith("-")) {
      throw new JsonParseException(value, name + " must not be negative");
    }
  }
}
