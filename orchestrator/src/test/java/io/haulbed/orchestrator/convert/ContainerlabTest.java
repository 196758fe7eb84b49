package io.haulbed.orchestrator.convert;

import static io.haulbed.orchestrator.convert.Conversions.cables;
import static io.haulbed.orchestrator.convert.Conversions.nodes;
import static io.haulbed.orchestrator.convert.Conversions.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.orchestrator.convert.containerlab.ContainerlabImport;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.scenario.Application;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContainerlabTest {
  @TempDir Path folder;

  @Test
  void routersBecomeOspfAndTheRestIsListed() {
    Conversion lab =
        convert(
            """
            name: "two: routers"
            mgmt: {network: custom}
            topology:
              defaults: {kind: linux}
              kinds: {nokia_srlinux: {startup-config: base.cfg}}
              groups: {spines: {kind: nokia_srlinux, type: ixr-d3}}
              nodes:
                spine: {group: spines}
                edge: {image: "frrouting/frr:9", binds: ["a:/b"]}
                pc1: {exec: ["ip addr add 192.168.1.2/24 dev eth1", "ip link set eth1 up"]}
                pc2: {image: "nginx:1.27", env: {PORT: 80}}
              links:
                - {endpoints: ["spine:e1-10", "pc1:eth1"], vars: {a: b}}
                - {endpoints: ["spine:e1-2", "edge:eth1"], mtu: 9500}
                - type: veth
                  mtu: 1400
                  endpoints:
                    - {node: edge, interface: eth2, ipv4: 192.168.2.1/24}
                    - {node: pc2, interface: eth1, ipv4: 192.168.2.2/24, mac: "02:00:00:00:00:07"}
                - endpoints: ["edge:eth3", "host:out"]
                - {type: mgmt-net, endpoint: {node: pc2, interface: eth2}, host-interface: x}
            """);
    Plan plan = plan(folder, lab.text());
    assertThat(plan.name()).isEqualTo("two: routers");
    assertThat(plan.control().mode()).isEqualTo("ospf");
    assertThat(nodes(plan))
        .containsExactly("pc1 192.168.1.2/24", "pc2 192.168.2.2/24", "spine 1", "edge 2");
    assertThat(plan.hosts().get(1).mac()).isEqualTo("02:00:00:00:00:07");
    assertThat(plan.hosts().get(1).application())
        .isEqualTo(new Application("nginx:1.27", List.of(), Map.of("PORT", "80")));
    assertThat(cables(plan)).containsExactly("spine:1 edge:1", "spine:2 pc1:0", "edge:2 pc2:0");
    assertThat(plan.links()).map(link -> link.reverse().mtu()).containsExactly(9000, 1500, 1400);
    assertThat(String.join("\n", lab.omissions()))
        .contains(
            "keys: mgmt",
            "startup-config: spine",
            "type: spine",
            "binds: edge",
            "image frrouting/frr:9: edge",
            "exec 'ip link set eth1 up': pc1",
            "link key vars",
            "endpoint key ipv4: edge:eth2",
            "edge:eth3--host:out, pc2:eth2 (mgmt-net)",
            "mtu 9500",
            "spine:e1-10 is now eth2")
        .doesNotContain("ip addr add");
  }

  @Test
  void aBridgeKeepsOneSegmentAndNamesAreMadeFit() {
    Conversion lab =
        convert(
            """
            topology:
              nodes:
                "br|x": {kind: bridge}
                controller: {kind: linux}
                "null": {kind: linux}
                r: {kind: arista_ceos}
                R: {kind: arista_ceos}
              links:
                - endpoints: ["br|x:a", "controller:eth1"]
            """);
    Plan plan = plan(folder, lab.text());
    assertThat(plan.control().mode()).isEqualTo("sdn");
    assertThat(plan.nodes())
        .map(node -> node.name())
        .containsExactly("br-x", "controller-2", "null", "r", "R-2");
    assertThat(lab.omissions()).anyMatch(line -> line.contains("'R' is now R-2"));
  }

  @Test
  void namesTheLineOfEachFault() {
    assertThatThrownBy(
            () ->
                convert(
                    """
                    topology:
                      nodes: {left: {kind: linux}, right: {kind: linux}}
                      links:
                        - endpoints: ["lefft:eth1", "right:eth1"]
                        - endpoints: ["left:eth1"]
                        - endpoints: [left, right]
                        - {endpoints: ["left:eth1", "right:eth1"], mtu: big}
                        - endpoints: ["left:eth1", "right:eth2"]
                    """))
        .hasMessageContainingAll(
            ".clab.yml:4: there is no node 'lefft'; did you mean 'left'?",
            ":5: a link needs two endpoints",
            ":6: an endpoint needs a node and an interface",
            ":7: mtu must be a whole number",
            ":8: left:eth1 is the end of two links");
    assertThatThrownBy(() -> convert("topology: {ring: 4}"))
        .hasMessageContaining("no containerlab topology");
  }

  private Conversion convert(String text) {
    return ContainerlabImport.convert(Conversions.write(folder, ".clab.yml", text));
  }
}
