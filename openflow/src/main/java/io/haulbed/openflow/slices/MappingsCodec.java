package io.haulbed.openflow.slices;

import io.haulbed.openflow.slices.Mappings.AreaSegment;
import io.haulbed.openflow.slices.Mappings.Entrance;
import io.haulbed.openflow.slices.Mappings.Station;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.projectfloodlight.openflow.types.MacAddress;

/** Writes and reads mappings: each map and list as a count, and then its members. */
record MappingsCodec(ByteBuf bytes) {
  void write(Mappings mappings) {
    writeMac(mappings.address());
    writeMap(mappings.segments(), bytes::writeInt, bytes::writeInt);
    writeMap(mappings.ports(), this::writeStation, ports -> writeAll(ports, bytes::writeInt));
    writeMap(mappings.edgeNodes(), this::writeStation, nodes -> writeAll(nodes, this::writeMac));
    writeMap(
        mappings.tunnels(),
        this::writeMac,
        way ->
            bytes.writeInt(way.area()).writeInt(way.label().id()).writeInt(way.label().edition()));
    writeMap(
        mappings.slices(),
        key -> bytes.writeInt(key.area()).writeInt(key.segment()),
        bytes::writeInt);
  }

  Mappings read() {
    return new Mappings(
        readMac(),
        readMap(bytes::readInt, bytes::readInt),
        readMap(this::readStation, () -> readList(bytes::readInt)),
        readMap(this::readStation, () -> readList(this::readMac)),
        readMap(
            this::readMac,
            () ->
                new Entrance(
                    bytes.readInt(), new Backbone.Label(bytes.readInt(), bytes.readInt()))),
        readMap(() -> new AreaSegment(bytes.readInt(), bytes.readInt()), bytes::readInt));
  }

  private void writeMac(MacAddress mac) {
    bytes.writeLong(mac.getLong());
  }

  private MacAddress readMac() {
    return MacAddress.of(bytes.readLong());
  }

  private void writeStation(Station station) {
    bytes.writeInt(station.segment());
    writeMac(station.mac());
  }

  private Station readStation() {
    return new Station(bytes.readInt(), readMac());
  }

  private <T> void writeAll(Collection<T> items, Consumer<T> item) {
    bytes.writeInt(items.size());
    items.forEach(item);
  }

  private <T> List<T> readList(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = bytes.readInt(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  private <K, V> void writeMap(Map<K, V> map, Consumer<K> key, Consumer<V> value) {
    writeAll(
        map.entrySet(),
        entry -> {
          key.accept(entry.getKey());
          value.accept(entry.getValue());
        });
  }

  private <K, V> Map<K, V> readMap(Supplier<K> key, Supplier<V> value) {
    Map<K, V> map = new LinkedHashMap<>();
    readList(() -> Map.entry(key.get(), value.get()))
        .forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    return map;
  }
}
