package io.haulbed.controller.slices;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.haulbed.controller.slices.Provisioning.Entity;
import io.haulbed.controller.slices.Provisioning.Place;
import io.haulbed.controller.slices.Provisioning.Site;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Mappings;
import io.haulbed.openflow.slices.Mappings.Entrance;
import io.haulbed.openflow.slices.Mappings.Station;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.types.MacAddress;

/** Edge nodes 1 and 2 are in area a, and 5 is in area b. Nodes 3 and 4 are in both. */
class TopControllerTest {
  private static final MacAddress ONE = MacAddress.of(1);
  private static final MacAddress TWO = MacAddress.of(2);
  private static final List<Site> NODES =
      List.of(
          new Site("n1", 1, List.of("a"), true),
          new Site("n2", 2, List.of("a"), true),
          new Site("n3", 3, List.of("a", "b"), false),
          new Site("n4", 4, List.of("a", "b"), false),
          new Site("n5", 5, List.of("b"), true));
  private static final Provisioning SLICES =
      new Provisioning(
          NODES,
          List.of(List.of(7, 8)),
          List.of(
              entity("red1", 8, ONE, "n1", 1),
              entity("red2", 8, TWO, "n5", 1),
              entity("blue1", 9, ONE, "n2", 1),
              entity("blue2", 9, TWO, "n2", 2)),
          List.of());

  private static Entity entity(String name, int segment, MacAddress mac, String node, int port) {
    return new Entity(name, segment, mac, List.of(new Place(node, port)));
  }

  private static Entrance tunnel(int area, int from, int to) {
    return new Entrance(area, new Backbone.Label(10 * from + to, area));
  }

  private static MacAddress node(long dpid) {
    return SLICES.addresses().get(dpid);
  }

  private static TopController top(Provisioning slices, Set<Entrance> broken) {
    List<TunnelOffer> offers = new ArrayList<>();
    for (int area = 1; area <= 2; area++) {
      for (List<Integer> ends :
          Lists.cartesianProduct(
              Collections.nCopies(2, area == 1 ? List.of(1, 2, 3, 4) : List.of(3, 4, 5)))) {
        Entrance tunnel = tunnel(area, ends.get(0), ends.get(1));
        if (!ends.get(0).equals(ends.get(1))) {
          offers.add(new TunnelOffer(ends.get(0), ends.get(1), tunnel, !broken.contains(tunnel)));
        }
      }
    }
    return new TopController(slices, offers);
  }

  @Test
  void anEdgeNodeGetsTheFiveMappingsOfItsOwnSegments() {
    assertThat(top(SLICES, Set.of()).mappingsOf(NODES.get(0)))
        .isEqualTo(
            new Mappings(
                node(1),
                Map.of(1, 8),
                Map.of(new Station(8, ONE), List.of(1)),
                Map.of(new Station(8, TWO), List.of(node(5))),
                Map.of(node(5), tunnel(1, 1, 3)),
                Map.of(new Mappings.AreaSegment(1, 8), 0x1007)));
  }

  @Test
  void anInterAreaNodeGetsTheNextTunnelAndEachAreasSliceIds() {
    assertThat(top(SLICES, Set.of()).crossingOf(NODES.get(2)))
        .isEqualTo(
            new Crossing(
                Map.of(
                    node(1), tunnel(1, 3, 1), node(2), tunnel(1, 3, 2), node(5), tunnel(2, 3, 5)),
                List.of(Map.of(1, 0x1007, 2, 0x2007), Map.of(1, 0x1009, 2, 0x2009))));
  }

  @Test
  void anotherInterAreaNodeTakesOverAndWithNoneTheLastTunnelStays() {
    assertThat(top(SLICES, Set.of(tunnel(2, 3, 5))).mappingsOf(NODES.get(0)).tunnels())
        .containsValue(tunnel(1, 1, 4));
    assertThat(
            top(SLICES, Set.of(tunnel(2, 3, 5), tunnel(2, 4, 5)))
                .mappingsOf(NODES.get(0))
                .tunnels())
        .containsValue(tunnel(1, 1, 3));
  }

  @Test
  void anEntityThatIsAboutToMigrateIsServedInBothPlaces() {
    TopController top =
        top(
            SLICES.with(
                "red2",
                new Entity("red2", 8, TWO, List.of(new Place("n5", 1), new Place("n2", 3)))),
            Set.of());
    assertThat(top.mappingsOf(NODES.get(0)).edgeNodes())
        .containsEntry(new Station(8, TWO), List.of(node(5), node(2)));
    assertThat(top.mappingsOf(NODES.get(1)).segments()).containsEntry(3, 8);
    assertThat(top.mappingsOf(NODES.get(1)).tunnels()).containsEntry(node(1), tunnel(1, 2, 1));
  }
}
