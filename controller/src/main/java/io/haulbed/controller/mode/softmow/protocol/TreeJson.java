package io.haulbed.controller.mode.softmow.protocol;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.jr.ob.JSON;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Fabric;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Messages as JSON, each with its record's name as {@code type}. */
public final class TreeJson {
  /**
   * What travels on a connection.
   *
   * @param id positive for a request, the same negated for its reply, and 0 if none is wanted
   * @param status that of a {@link Denied}, or 0
   */
  public record Envelope(long id, TreeMessage message, int status, String reason) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
  private interface Named {}

  private static final ObjectMapper JSON = mapper();

  private TreeJson() {}

  /** Builds every reader and writer now, which would otherwise delay each first message. */
  public static void prepare() {
    for (Class<?> type : TreeMessage.class.getPermittedSubclasses()) {
      var unusedReader = JSON.readerFor(type);
      var unusedWriter = JSON.writerFor(type);
    }
  }

  public static byte[] write(Object value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T read(byte[] bytes, Class<T> type) {
    try {
      T value = JSON.readValue(bytes, type);
      if (value == null) {
        throw new IOException("a message is null");
      }
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ObjectMapper mapper() {
    ObjectMapper mapper =
        new ObjectMapper()
            .addMixIn(TreeMessage.class, Named.class)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            // A null would fail only later, after it had got into a controller's tables.
            .setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL));
    for (Class<?> type : TreeMessage.class.getPermittedSubclasses()) {
      mapper.registerSubtypes(new NamedType(type, type.getSimpleName()));
    }
    // A fabric has thousands of these.
    for (Class<?> type : List.of(Cost.class, Fabric.Pair.class)) {
      mapper.configOverride(type).setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY));
    }
    return mapper;
  }
}
