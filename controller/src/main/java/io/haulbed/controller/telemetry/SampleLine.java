package io.haulbed.controller.telemetry;

import com.fasterxml.jackson.core.JsonGenerator;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.telemetry.Sample;
import io.haulbed.openflow.telemetry.Sample.Rate;
import java.io.IOException;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The journal's line for one sample, with the averages as they stand after it. */
record SampleLine(Sample sample, NodeState state) implements JournalWriter.Fields {
  @Override
  public void write(JsonGenerator json) throws IOException {
    json.writeFieldName("dpid");
    json.writeNumber(Long.toUnsignedString(state.dpid()));
    json.writeNumberField("sample_nanos", state.nanos());
    json.writeNumberField("for_ms", Math.round((double) sample.interval().toNanos() / 1e6));
    number(json, "cpu", boxed(sample.cpu()));
    number(json, "cpu_average", boxed(state.cpu()));
    json.writeArrayFieldStart("radios");
    for (Sample.Radio radio : sample.radios()) {
      json.writeStartObject();
      json.writeNumberField("channel", radio.channel());
      number(json, "occupancy", boxed(radio.occupancy()));
      number(json, "occupancy_average", state.occupancy().get(radio.channel()));
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("ports");
    for (Sample.Port port : sample.ports()) {
      writePort(json, port);
    }
    json.writeEndArray();
  }

  private static void writePort(JsonGenerator json, Sample.Port port) throws IOException {
    json.writeStartObject();
    json.writeNumberField("port", port.number());
    bitRate(json, "tx_bps", port.tx().map(Rate::bitsPerSecond).orElse(null));
    bitRate(json, "rx_bps", port.rx().map(Rate::bitsPerSecond).orElse(null));
    if (port.station().isPresent()) {
      Sample.Station station = port.station().get();
      json.writeNumberField("channel", station.channel());
      json.writeNumberField("signal_dbm", station.signalDbm());
      bitRate(json, "tx_phy_bps", station.txPhyRate());
      bitRate(json, "rx_phy_bps", station.rxPhyRate());
    }
    json.writeEndObject();
  }

  private static void bitRate(JsonGenerator json, String name, @Nullable Double value)
      throws IOException {
    if (value == null) {
      json.writeNullField(name);
    } else {
      json.writeNumberField(name, Math.round(value));
    }
  }

  private static void number(JsonGenerator json, String name, @Nullable Double value)
      throws IOException {
    if (value == null) {
      json.writeNullField(name);
    } else {
      json.writeNumberField(name, value);
    }
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }
}
