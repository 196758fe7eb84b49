package io.haulbed.agent.telemetry.radio;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.haulbed.agent.telemetry.radio.RadioCounters.Station;
import io.haulbed.agent.telemetry.radio.RadioCounters.Survey;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Radios behind a Unix socket that answers each connection with one JSON document. */
public record SocketRadios(Path socket) implements Radios {
  private static final JsonFactory JSON = new JsonFactory();
  private static final int LONGEST_DOCUMENT = 1 << 20;

  /** The numbers and the lists of objects in a JSON object; nothing else is needed. */
  private record Fields(Map<String, Double> numbers, Map<String, List<Fields>> lists) {
    double number(String name) {
      return required(numbers, name);
    }

    List<Fields> list(String name) {
      return required(lists, name);
    }

    private static <T> T required(Map<String, T> values, String name) {
      T value = values.get(name);
      if (value == null) {
        throw new IllegalArgumentException("'" + name + "' is missing or of the wrong type");
      }
      return value;
    }
  }

  @Override
  public List<RadioCounters> read() throws IOException {
    byte[] document;
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      document = Channels.newInputStream(channel).readNBytes(LONGEST_DOCUMENT + 1);
    }
    if (document.length > LONGEST_DOCUMENT) {
      throw new IOException(socket + " sent more than " + LONGEST_DOCUMENT + " bytes");
    }
    try (JsonParser json = JSON.createParser(document)) {
      json.nextToken();
      return object(json).list("radios").stream().map(SocketRadios::radio).toList();
    } catch (IllegalArgumentException e) {
      throw new IOException(socket + ": " + e.getMessage(), e);
    }
  }

  private static RadioCounters radio(Fields radio) {
    Optional<Survey> survey =
        radio.numbers().containsKey("busy_us")
            ? Optional.of(
                new Survey((long) radio.number("active_us"), (long) radio.number("busy_us")))
            : Optional.empty();
    return new RadioCounters(
        (int) radio.number("channel"),
        survey,
        radio.list("stations").stream().map(SocketRadios::station).toList());
  }

  private static Station station(Fields station) {
    return new Station(
        (int) station.number("port"),
        station.number("signal_dbm"),
        station.number("tx_phy_bps"),
        station.number("rx_phy_bps"));
  }

  /** Anything but an object reads as an empty one. */
  private static Fields object(JsonParser json) throws IOException {
    Fields fields = new Fields(new HashMap<>(), new HashMap<>());
    if (!json.isExpectedStartObjectToken()) {
      json.skipChildren();
      return fields;
    }
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (value.isNumeric()) {
        fields.numbers().put(name, json.getDoubleValue());
      } else if (value == JsonToken.START_ARRAY) {
        List<Fields> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(object(json));
        }
        fields.lists().put(name, items);
      } else {
        json.skipChildren();
      }
    }
    return fields;
  }
}
