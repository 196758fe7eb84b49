package io.haulbed.controller.mode.xhaul;

import com.fasterxml.jackson.jr.ob.JSON;
import io.haulbed.controller.http.Body;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.slices.Provisioning.Entity;
import io.haulbed.controller.slices.Provisioning.Place;
import io.haulbed.controller.slices.Provisioning.Site;
import io.haulbed.controller.tunnels.Capacity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * The operator's JSON file. Changes are written back, so that a restarted controller knows them.
 */
record ProvisioningFile(Path path) {
  private static final int LAST_PORT = 0xfeff;
  private static final String DEFAULT_AREA = "main";

  /** Throws {@link IllegalArgumentException} for any fault. */
  Provisioning read() {
    try {
      Body root =
          Body.parse(
              Files.readString(path), List.of("nodes", "slices", "entities", "primary_paths"));
      return new Provisioning(
          root.list("nodes", item -> site(item.object("nodes", "name", "dpid", "areas", "edge"))),
          root.list("slices", slice -> slice.list("slices", item -> segment(item, "slices"))),
          root.list(
              "entities",
              item -> {
                Body entity =
                    item.object(
                        "entities",
                        "name",
                        "segment",
                        "mac",
                        "node",
                        "port",
                        "next_node",
                        "next_port");
                return entity(entity.text("name"), entity);
              }),
          root.list(
              "primary_paths",
              nodes -> nodes.list("primary_paths", item -> item.text("primary_paths"))));
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + path + ": " + e, e);
    } catch (Refusal | IllegalArgumentException e) {
      throw new IllegalArgumentException(path + ": " + e.getMessage(), e);
    }
  }

  void write(Provisioning provisioning) throws IOException {
    Path next = Path.of(path + ".new");
    Files.writeString(
        next, JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT).asString(json(provisioning)));
    Files.move(next, path, StandardCopyOption.ATOMIC_MOVE);
  }

  static Map<String, Object> json(Provisioning provisioning) {
    return new TreeMap<>(
        Map.of(
            "nodes",
                provisioning.nodes().stream()
                    .map(
                        node ->
                            new TreeMap<>(
                                Map.of(
                                    "name",
                                    node.name(),
                                    "dpid",
                                    node.dpid(),
                                    "areas",
                                    node.areas(),
                                    "edge",
                                    node.edge())))
                    .toList(),
            "slices", provisioning.slices(),
            "entities", provisioning.entities().stream().map(ProvisioningFile::json).toList(),
            "primary_paths", provisioning.primaryPaths()));
  }

  static Map<String, Object> json(Entity entity) {
    Map<String, Object> json =
        new TreeMap<>(
            Map.of(
                "name",
                entity.name(),
                "segment",
                entity.segment(),
                "mac",
                entity.mac().toString()));
    String prefix = "";
    for (Place place : entity.places()) {
      json.put(prefix + "node", place.node());
      json.put(prefix + "port", place.port());
      prefix = "next_";
    }
    return json;
  }

  static Entity entity(String name, Body body) {
    String mac = body.text("mac");
    if (!mac.matches("\\p{XDigit}{2}(:\\p{XDigit}{2}){5}")
        || MacAddress.of(mac).isMulticast()
        || MacAddress.of(mac).isBroadcast()) {
      throw new Refusal(400, "mac", "must be a unicast address such as \"02:00:00:00:00:01\"");
    }
    List<Place> places = new ArrayList<>(List.of(place(body, "")));
    if (body.has("next_node") || body.has("next_port")) {
      places.add(place(body, "next_"));
    }
    return new Entity(
        name, body.has("segment") ? segment(body, "segment") : 1, MacAddress.of(mac), places);
  }

  private static Place place(Body body, String prefix) {
    return new Place(body.text(prefix + "node"), (int) body.integer(prefix + "port", 1, LAST_PORT));
  }

  private static int segment(Body body, String field) {
    return (int) body.integer(field, 1, Capacity.SEGMENTS);
  }

  private static Site site(Body body) {
    List<String> areas =
        body.list("areas", item -> item.text("areas")).stream().distinct().toList();
    return new Site(
        body.text("name"),
        body.integer("dpid", 1, Long.MAX_VALUE),
        areas.isEmpty() ? List.of(DEFAULT_AREA) : areas,
        body.flag("edge"));
  }
}
