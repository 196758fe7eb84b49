package io.haulbed.orchestrator.convert;

import static io.haulbed.orchestrator.convert.Conversions.cables;
import static io.haulbed.orchestrator.convert.Conversions.export;
import static io.haulbed.orchestrator.convert.Conversions.mn;
import static io.haulbed.orchestrator.convert.Conversions.nodes;
import static io.haulbed.orchestrator.convert.Conversions.plan;
import static io.haulbed.orchestrator.convert.Conversions.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.results.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks conversions with Mininet's own Python, and starts no network. */
@Tag("mininet")
class AgainstMininetIT {
  private static final String DESCRIBE_TOPO =
      """
      import sys, types
      from mininet import net, node, topo, topolib, util
      made = util.buildTopo(dict(
          minimal=topo.MinimalTopo, single=topo.SingleSwitchTopo, linear=topo.LinearTopo,
          reversed=topo.SingleSwitchReversedTopo, tree=topolib.TreeTopo, torus=topolib.TorusTopo,
      ), sys.argv[1])
      def host(name, ip):
          print(name, ip)
      def switch(name, dpid=None, **_):
          me = types.SimpleNamespace(name=name, dpidLen=16)
          print(name, int(node.Switch.defaultDpid(me, dpid), 16))
      def link(a, b, port1, port2, **_):
          print(f'{a}:{port1} {b}:{port2}')
      net.Mininet.inited = True
      mn = net.Mininet(host=host, switch=switch, link=link, controller=None)
      mn.nameToNode = type('Names', (dict,), {'__getitem__': lambda _, name: name})()
      mn.buildFromTopo(made)
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "minimal",
        "single",
        "single,300",
        "reversed,k=11",
        "linear",
        "linear,12",
        "linear,11,n=3",
        "tree",
        "tree,depth=2,fanout=4",
        "tree,3",
        "tree,3,1",
        "torus,3,3",
        "torus,y=4,x=11,n=2"
      })
  void builtInTopologiesAreMininets(String topo) throws IOException {
    Conversion imported = mn(topo, "default");
    Plan plan = plan(folder, imported.text());
    List<String> facts = new ArrayList<>(nodes(plan));
    facts.addAll(cables(plan));
    assertThat(facts)
        .containsExactlyInAnyOrderElementsOf(python("-c", DESCRIBE_TOPO, topo).lines().toList());
    assertThat(imported.omissions()).isEmpty();
  }

  @Test
  void aNetworkSurvivesARoundTrip() throws IOException {
    String scenario =
        """
        topology: {torus: 3x3}
        nodes: {h1: {ip: 192.168.1.7/24}, s2: {dpid: 0xabcdef0123}}
        defaults: {link: {rate: 2.5Mbit, delay: 1.5ms, queue: 30}}
        links:
          - {name: twin, endpoints: [s2, s1], jitter: 200us, reverse: {loss: 0.01%}}
        """;
    Path script = write(folder, ".py", export(folder, scenario).text());
    Path topo =
        write(
            folder,
            ".py",
            """
            import runpy
            from mininet.topo import Topo
            script = runpy.run_path('SCRIPT')
            def tc(s):
                return dict(bw=s.mbit or None, max_queue_size=s.queue or None, loss=s.loss,
                            delay=s.delay_ms * 1000, jitter=s.jitter_ms * 1000)
            class Exported(Topo):
                def build(self):
                    for h in script['HOSTS']:
                        self.addHost(h.name, ip=h.ip, mac=h.mac)
                    for s in script['SWITCHES']:
                        self.addSwitch(s.name, dpid='%x' % s.dpid)
                    for l in script['LINKS']:
                        self.addLink(l.a[0], l.b[0], l.a[1], l.b[1],
                                     params1=tc(l.forward), params2=tc(l.reverse or l.forward))
            """
                .replace("SCRIPT", script.toString()));
    Conversion back = mn("", "tc", topo.toString());
    Plan before = plan(folder, scenario);
    Plan after = plan(folder, back.text());
    assertThat(back.omissions()).isEmpty();
    assertThat(after.nodes()).containsExactlyInAnyOrderElementsOf(before.nodes());
    assertThat(links(after)).containsExactlyInAnyOrderElementsOf(links(before));
  }

  @Test
  void usersTextStaysTextInACleanScript() throws IOException {
    String text = "\"\"\"'\\ coding: x $(id) {0} é😀 # ";
    String command = (text + "\n\r\t").repeat(9);
    String scenario =
        "{name: T, description: C, topology: {linear: 2}, events: [{at: 1s, exec: h1, command: C}],"
            + " traffic: {T: {type: udp, from: h1, to: h2, for: 1.5s}}}";
    Path script =
        write(
            folder,
            ".py",
            export(
                    folder,
                    scenario
                        .replace("T", Json.compact(text.strip()))
                        .replace("C", Json.compact(command)))
                .text());
    python("-m", "flake8", "--max-line-length", "100", script.toString());
    String values =
        python(
            "-c",
            "import json, runpy, sys; s = runpy.run_path(sys.argv[1]);"
                + " print(json.dumps([s['FLOWS'][0].name, s['EVENTS'][0][3][-1]]))",
            script.toString());
    assertThat(Json.MAPPER.readValue(values, String[].class))
        .containsExactly(text.strip(), command);
  }

  private static List<List<Object>> links(Plan plan) {
    return plan.links().stream()
        .map(link -> List.<Object>of(link.a(), link.b(), link.forward(), link.reverse()))
        .toList();
  }

  private static String python(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3"));
    command.addAll(List.of(arguments));
    return Output.of(new ProcessBuilder(command).start()).orThrow();
  }
}
