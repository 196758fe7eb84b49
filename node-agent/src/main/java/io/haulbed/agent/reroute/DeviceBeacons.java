package io.haulbed.agent.reroute;

import static java.util.Objects.requireNonNull;

import io.haulbed.agent.netns.PacketSocket;
import io.haulbed.openflow.reroute.LinkFrames;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Beacons straight on the ports' devices, below the switch, where a radio's own would be. */
public final class DeviceBeacons implements Beacons {
  private final PacketSocket socket;
  private final Map<Integer, Integer> devices = new HashMap<>();
  private final Map<Integer, Integer> ports = new HashMap<>();
  private final byte[] beacon = LinkFrames.beacon();

  /** Uses the calling thread's namespace. */
  public DeviceBeacons() throws IOException {
    socket = new PacketSocket((short) LinkFrames.TYPE.getValue());
  }

  @Override
  public void attach(int port, String device) {
    int index = socket.device(device);
    devices.put(port, index);
    ports.put(index, port);
  }

  @Override
  public void send(int port) {
    socket.send(devices.getOrDefault(port, 0), beacon);
  }

  @Override
  public List<Heard> receive() {
    return socket.receive().stream()
        .filter(arrival -> ports.containsKey(arrival.device()))
        .map(
            arrival ->
                new Heard(
                    requireNonNull(ports.get(arrival.device())),
                    System.nanoTime() - arrival.age().toNanos()))
        .toList();
  }
}
