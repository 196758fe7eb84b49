package io.haulbed.orchestrator.convert.mininet;

import static io.haulbed.orchestrator.convert.Conversions.cables;
import static io.haulbed.orchestrator.convert.Conversions.mn;
import static io.haulbed.orchestrator.convert.Conversions.nodes;
import static io.haulbed.orchestrator.convert.Conversions.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.orchestrator.convert.Conversion;
import io.haulbed.orchestrator.convert.Conversions;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("mininet")
class CustomToposIT {
  @TempDir Path folder;

  @Test
  void carriesWhatItCanAndListsTheRest() {
    Conversion result =
        mn(
            "mine,3",
            "tc,bw=10",
            file(
                """
                from mininet.node import CPULimitedHost
                from mininet.topo import Topo
                class Mine(Topo):
                    def build(self, delay):
                        a = self.addSwitch('a1', dpid='00:2a')
                        b = self.addSwitch('b42')
                        self.addHost('all', ip='192.168.1.5', mac='02:00:00:00:00:05')
                        self.addHost('h 2', cls=CPULimitedHost, cpu=.5)
                        self.addLink('all', a, port2=2, bw=5)
                        self.addLink(a, b, port1=1, params2={'delay': f'{delay}ms'}, use_tbf=True)
                        self.addLink('h 2', b, port2=9)
                        self.addLink('h 2', a)
                topos = {'mine': Mine}
                """));
    Plan plan = plan(folder, result.text());
    assertThat(nodes(plan))
        .containsExactly("all-2 192.168.1.5/8", "h-2 10.0.0.2/8", "a1 42", "b42 1");
    assertThat(plan.hosts().get(0).mac()).isEqualTo("02:00:00:00:00:05");
    assertThat(cables(plan)).containsExactly("a1:1 b42:1", "all-2:0 a1:2", "h-2:0 b42:2");
    assertThat(plan.links())
        .map(link -> link.forward().rate().bitsPerSecond())
        .containsExactly(10_000_000L, 5_000_000L, 10_000_000L);
    PlannedLink trunk = plan.links().get(0);
    assertThat(trunk.forward().delay()).isZero();
    assertThat(trunk.reverse().delay()).isEqualTo(Duration.ofMillis(3));
    assertThat(String.join("\n", result.omissions()))
        .contains(
            "cls=CPULimitedHost: h 2",
            "cpu=0.5",
            "use_tbf=True",
            "a host has one link: h 2--a1",
            "b42:9 is now 2",
            "'all' is now all-2",
            "the dpid of b42");
  }

  @Test
  void startsNothingThoughTheFileHasNoMainGuard() {
    Path mark = folder.resolve("mark");
    // Were the guard to fail, inited and build=False would still keep Mininet off the machine.
    String file =
        file(
            """
            import os
            from mininet.net import Mininet
            from mininet.topo import SingleSwitchTopo
            os.system('touch MARK')
            Mininet.inited = True
            net = Mininet(SingleSwitchTopo(3), build=False)
            open('MARK', 'w')
            topos = {'late': lambda: SingleSwitchTopo(4)}
            """
                .replace("MARK", mark.toString()));
    Conversion handedOver = mn("", "default", file);
    assertThat(plan(folder, handedOver.text()).hosts()).hasSize(3);
    assertThat(String.join("\n", handedOver.omissions()))
        .contains(".py:4, which was not run", ".py:6, which would start a network");
    assertThat(plan(folder, mn("late", "default", file).text()).hosts()).hasSize(4);
    assertThat(mark).doesNotExist();
  }

  @Test
  void takesTheOnlySubclassAndMakesItsRouterASwitch() {
    String file =
        file(
            """
            from mininet.node import Node
            from mininet.topo import Topo
            class LinuxRouter(Node): pass
            class Only(Topo):
                def build(self, n=1):
                    self.addNode('r', cls=LinuxRouter)
                    for i in range(n):
                        self.addLink(self.addHost(f'h{i}', ip=f'10.{i}.0.1/24'), 'r')
            """);
    Plan plan = plan(folder, mn("any,n=2", "default", file).text());
    assertThat(cables(plan)).containsExactly("h0:0 r:1", "h1:0 r:2");
    assertThat(plan.control().mode()).isEqualTo("ospf");
    assertThat(plan(folder, mn("single,5", "default", file).text()).hosts()).hasSize(5);
  }

  @Test
  void pythonErrorsNameFileAndLine() {
    assertRefused("x = 1\nprint 'old'\n", ".py:2: SyntaxError");
    assertRefused("def f():\n    return oops\ntopos = {'t': f}\n", ".py:2: NameError");
    assertRefused("topos = {'a': 1, 'b': 2}\n", "--topo must name one of a, b");
    assertRefused("import sys\nsys.exit(3)\n", ".py:2: SystemExit");
    assertRefused("x = 1\n", "no subclass of Topo");
  }

  @Test
  void missingMininetNamesTheRemedy() {
    assertThatThrownBy(
            () ->
                CustomTopos.read(
                    List.of(folder.resolve("python").toString()),
                    List.of(file("")),
                    null,
                    new Omissions()))
        .isInstanceOf(LabException.class)
        .hasMessageContaining("apt-get install mininet");
  }

  private void assertRefused(String python, String message) {
    assertThatThrownBy(() -> mn("", "default", file(python)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  private String file(String python) {
    return Conversions.write(folder, ".py", python).toString();
  }
}
