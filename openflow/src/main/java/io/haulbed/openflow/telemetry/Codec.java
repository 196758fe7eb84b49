package io.haulbed.openflow.telemetry;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.openflow.telemetry.Sample.Port;
import io.haulbed.openflow.telemetry.Sample.Radio;
import io.haulbed.openflow.telemetry.Sample.Rate;
import io.haulbed.openflow.telemetry.Sample.Station;
import io.netty.buffer.ByteBuf;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The bytes of a message, without the length that precedes it on the stream. */
final class Codec {
  private static final int HELLO = 1;
  private static final int POLL = 2;
  private static final int REPORT = 3;
  private static final int END = 4;

  /** "HBT1". */
  private static final int MAGIC = 0x48425431;

  /** Keeps arithmetic on nanoseconds from overflowing. */
  private static final long LONGEST_NANOS = Long.MAX_VALUE / 8;

  private final ByteBuf bytes;

  Codec(ByteBuf bytes) {
    this.bytes = bytes;
  }

  void write(Message message) {
    if (message instanceof Message.Hello hello) {
      bytes.writeByte(HELLO).writeInt(MAGIC).writeLong(hello.dpid());
    } else if (message instanceof Message.Poll poll) {
      bytes.writeByte(POLL).writeLong(poll.interval().toNanos());
    } else if (message instanceof Message.Report report) {
      bytes.writeByte(REPORT).writeLong(report.age().toNanos());
      writeSample(report.sample());
    } else {
      bytes.writeByte(END);
    }
  }

  /** Throws {@link IllegalArgumentException} unless the bytes are exactly one message. */
  Message read() {
    try {
      Message message =
          switch (bytes.readByte()) {
            case HELLO -> {
              checkArgument(bytes.readInt() == MAGIC, "the hello is of another protocol");
              yield new Message.Hello(bytes.readLong());
            }
            case POLL -> new Message.Poll(readDuration());
            case REPORT -> new Message.Report(readDuration(), readSample());
            case END -> new Message.End();
            default -> throw new IllegalArgumentException("a message is of an unknown type");
          };
      checkArgument(!bytes.isReadable(), "a message is too long for its type");
      return message;
    } catch (IndexOutOfBoundsException e) {
      throw new IllegalArgumentException("a message is cut short", e);
    }
  }

  private void writeSample(Sample sample) {
    bytes.writeLong(sample.interval().toNanos());
    writeShare(sample.cpu());
    writeList(
        sample.radios(),
        radio -> {
          bytes.writeInt(radio.channel());
          writeShare(radio.occupancy());
        });
    writeList(
        sample.ports(),
        port -> {
          bytes.writeInt(port.number());
          writeOptional(port.tx(), this::writeRate);
          writeOptional(port.rx(), this::writeRate);
          writeOptional(port.station(), this::writeStation);
        });
    writeList(
        sample.flows().entrySet(),
        flow -> {
          bytes.writeLong(flow.getKey());
          writeRate(flow.getValue());
        });
  }

  private Sample readSample() {
    Duration interval = readDuration();
    OptionalDouble cpu = readShare();
    List<Radio> radios = readList(() -> new Radio(bytes.readInt(), readShare()));
    List<Port> ports =
        readList(
            () ->
                new Port(
                    bytes.readInt(),
                    readOptional(this::readRate),
                    readOptional(this::readRate),
                    readOptional(this::readStation)));
    Map<Long, Rate> flows = new HashMap<>();
    for (Map.Entry<Long, Rate> flow : readList(() -> Map.entry(bytes.readLong(), readRate()))) {
      flows.put(flow.getKey(), flow.getValue());
    }
    return new Sample(interval, cpu, radios, ports, flows);
  }

  private Duration readDuration() {
    long nanos = bytes.readLong();
    checkArgument(nanos >= -LONGEST_NANOS && nanos <= LONGEST_NANOS, "a time is out of range");
    return Duration.ofNanos(nanos);
  }

  private void writeRate(Rate rate) {
    bytes.writeDouble(rate.bitsPerSecond()).writeDouble(rate.packetsPerSecond());
  }

  private Rate readRate() {
    return new Rate(bytes.readDouble(), bytes.readDouble());
  }

  private void writeStation(Station station) {
    bytes.writeInt(station.channel()).writeDouble(station.signalDbm());
    bytes.writeDouble(station.txPhyRate()).writeDouble(station.rxPhyRate());
  }

  private Station readStation() {
    return new Station(bytes.readInt(), bytes.readDouble(), bytes.readDouble(), bytes.readDouble());
  }

  private void writeShare(OptionalDouble share) {
    bytes.writeBoolean(share.isPresent());
    share.ifPresent(bytes::writeDouble);
  }

  private OptionalDouble readShare() {
    return bytes.readBoolean() ? OptionalDouble.of(bytes.readDouble()) : OptionalDouble.empty();
  }

  private <T> void writeOptional(Optional<T> value, Consumer<T> writer) {
    bytes.writeBoolean(value.isPresent());
    value.ifPresent(writer);
  }

  private <T> Optional<T> readOptional(Supplier<T> reader) {
    return bytes.readBoolean() ? Optional.of(reader.get()) : Optional.empty();
  }

  private <T> void writeList(Collection<T> values, Consumer<T> writer) {
    bytes.writeShort(values.size());
    values.forEach(writer);
  }

  private <T> List<T> readList(Supplier<T> reader) {
    List<T> values = new ArrayList<>();
    for (int left = bytes.readUnsignedShort(); left > 0; left--) {
      values.add(reader.get());
    }
    return values;
  }
}
