package io.haulbed.controller.wan;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.wan.Regrouping.Bounds;
import io.haulbed.controller.wan.Regrouping.Group;
import io.haulbed.controller.wan.Regrouping.Shift;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RegroupingTest {
  /**
   * Figure 7b, as far as the text gives it: 900 handovers between A and B, and group 3 with 500 to
   * A, and 200 and 100 within B.
   */
  private static List<Group> figure7(String regionOf3) {
    return List.of(
        new Group("IA", "A", Set.of(), 50, Map.of("4", 800.0)),
        new Group("4", "A", Set.of("B"), 10, Map.of("3", 500.0, "2", 400.0)),
        new Group(
            "3",
            regionOf3,
            Set.of(regionOf3.equals("A") ? "B" : "A"),
            20,
            Map.of("2", 100.0, "IB", 200.0)),
        new Group("2", "B", Set.of("A"), 10, Map.of("IB", 600.0)),
        new Group("IB", "B", Set.of(), 50, Map.of()));
  }

  @Test
  void figure7sGainIs200() {
    Bounds wide = new Bounds(0, 1000);

    assertThat(Regrouping.best(figure7("B"), Map.of("A", wide, "B", wide)))
        .contains(new Shift("3", "B", "A", 200));
    assertThat(Regrouping.best(figure7("A"), Map.of("A", wide, "B", wide))).isEmpty();
  }

  @Test
  void neitherRegionLeavesItsBounds() {
    Bounds wide = new Bounds(0, 1000);

    assertThat(Regrouping.best(figure7("B"), Map.of("A", new Bounds(60, 79), "B", wide))).isEmpty();
    assertThat(
            Regrouping.best(figure7("B"), Map.of("A", new Bounds(60, 80), "B", new Bounds(61, 80))))
        .isEmpty();
    assertThat(
            Regrouping.best(figure7("B"), Map.of("A", new Bounds(60, 80), "B", new Bounds(60, 80))))
        .isPresent();
  }
}
