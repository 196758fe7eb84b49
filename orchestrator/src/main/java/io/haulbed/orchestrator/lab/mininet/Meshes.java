package io.haulbed.orchestrator.lab.mininet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.wire.Direction;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.radio.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The names and addresses of the stations and radios that carry a plan's radio links. */
final class Meshes {
  private final Plan plan;
  private final List<Radio> radios;
  private final List<String> nodes;

  Meshes(Plan plan) {
    this.plan = plan;
    radios = plan.links().stream().flatMap(link -> link.radios().stream()).distinct().toList();
    nodes = radios.stream().map(Radio::node).distinct().toList();
  }

  /** As {@code mininet_wifi_lab.py} reads them. */
  ArrayNode stations() {
    ArrayNode stations = JsonNodeFactory.instance.arrayNode();
    for (String node : nodes) {
      ObjectNode station = stations.addObject().put("name", station(node)).put("switch", node);
      Track track = plan.radios().terrain().tracks().get(node);
      if (track != null) {
        Place place = track.at(Duration.ZERO);
        station.putArray("position").add(place.x()).add(place.y()).add(0);
      }
      ArrayNode own = station.putArray("radios");
      radiosOf(node).forEach(radio -> describe(radio, own.addObject()));
    }
    return stations;
  }

  List<String> agentFlags(String node) {
    List<String> flags = new ArrayList<>();
    for (Radio radio : radiosOf(node)) {
      flags.addAll(List.of("--iw", device(radio)));
      for (Direction out : sentBy(radio)) {
        flags.addAll(List.of("--station", mac(receiver(out)) + "=" + out.sender().port()));
      }
    }
    return flags;
  }

  private void describe(Radio radio, ObjectNode json) {
    json.put("channel", radio.channel()).put("device", device(radio));
    ArrayNode peers = json.put("mac", mac(radio)).put("ip", ip(radio)).putArray("peers");
    for (Direction out : sentBy(radio)) {
      peers
          .addObject()
          .put("link", out.link().name())
          .put("id", out.link().index() + 1)
          .put("tunnel", out.tunnel())
          .put("mac", mac(receiver(out)))
          .put("ip", ip(receiver(out)));
    }
  }

  private List<Radio> radiosOf(String node) {
    return radios.stream().filter(radio -> radio.node().equals(node)).toList();
  }

  private List<Direction> sentBy(Radio radio) {
    List<Direction> sent = new ArrayList<>();
    for (PlannedLink link : plan.links()) {
      if (link.radios().contains(radio)) {
        sent.add(new Direction(link, link.a().node().equals(radio.node())));
      }
    }
    return sent;
  }

  private static Radio receiver(Direction direction) {
    return direction.link().radios().get(direction.forward() ? 1 : 0);
  }

  /** Mininet-WiFi names devices after their station, and a node's name may be too long for that. */
  private String station(String node) {
    // No node's name has a +.
    return "sta+" + (nodes.indexOf(node) + 1);
  }

  private String device(Radio radio) {
    return station(radio.node()) + "-mp" + radiosOf(radio.node()).indexOf(radio);
  }

  private String mac(Radio radio) {
    int number = radios.indexOf(radio) + 1;
    return "02:fe:00:00:"
        + HexFormat.ofDelimiter(":").formatHex(new byte[] {(byte) (number >> 8), (byte) number});
  }

  /** Link-local, so that no router passes it on. */
  private String ip(Radio radio) {
    int number = radios.indexOf(radio) + 1;
    return "169.254." + (1 + number / 256) + "." + number % 256;
  }
}
