package io.haulbed.controller.routing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PathsTest {
  @Test
  void newRulesGoFirstAndRedirectionsFollowFromTheFarEnd() {
    Hop ingress = hop(1, 1, 3);
    Hop fresh = hop(2, 2, 3);
    Hop redirected = hop(3, 2, 4);
    Hop alsoFresh = hop(4, 2, 3);
    Hop kept = hop(5, 2, 1);
    Map<SwitchPort, Integer> rules = Map.of(ingress.in(), 2, redirected.in(), 3, kept.in(), 1);

    assertThat(Paths.stages(rules, List.of(ingress, fresh, redirected, alsoFresh, kept)))
        .containsExactly(List.of(alsoFresh, fresh), List.of(redirected), List.of(ingress));
  }

  @Test
  void rulesThatLoopMakeNoPath() {
    Topology topology = topology(List.of(link(1, 2, 2, 2), link(2, 3, 1, 3)));
    Map<SwitchPort, Integer> rules =
        Map.of(new SwitchPort(1, 1), 2, new SwitchPort(2, 2), 3, new SwitchPort(1, 3), 2);

    assertThat(Paths.follow(topology, rules, new SwitchPort(1, 1), new SwitchPort(2, 1))).isEmpty();
  }

  @Test
  void tiesGoToTheLowestPortWhateverTheOrderOfDiscovery() {
    List<Link> links =
        List.of(
            link(1, 2, 3, 2),
            link(1, 3, 3, 3),
            link(1, 4, 2, 2),
            link(2, 3, 4, 2),
            link(3, 4, 4, 3));

    for (List<Link> order : List.of(links, Lists.reverse(links))) {
      assertThat(Paths.shortest(topology(order), new SwitchPort(1, 1), new SwitchPort(4, 1)))
          .containsExactly(hop(1, 1, 2), hop(3, 2, 4), hop(4, 3, 1));
    }
  }

  private static Topology topology(List<Link> links) {
    Topology topology = new Topology();
    LongStream.rangeClosed(1, 4).forEach(topology::addSwitch);
    links.forEach(topology::addLink);
    return topology;
  }

  private static Link link(long from, int fromPort, long to, int toPort) {
    return new Link(new SwitchPort(from, fromPort), new SwitchPort(to, toPort));
  }

  private static Hop hop(long dpid, int in, int out) {
    return new Hop(new SwitchPort(dpid, in), out);
  }
}
