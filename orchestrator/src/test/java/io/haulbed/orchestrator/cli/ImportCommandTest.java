package io.haulbed.orchestrator.cli;

import static io.haulbed.orchestrator.convert.Conversions.cables;
import static io.haulbed.orchestrator.convert.Conversions.nodes;
import static io.haulbed.orchestrator.convert.Conversions.plan;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportCommandTest {
  @TempDir Path folder;

  @Test
  void writesAShortScenario() {
    assertThat(run("--topo linear,2 --link tc,bw=10,delay=5ms,loss=1").orThrow())
        .isEqualTo(
            """
            # Imported from mn --topo linear,2 --link tc,bw=10,delay=5ms,loss=1

            name: linear
            nodes: {h1: host, h2: host, s1: switch, s2: switch}
            defaults:
              link: &link {rate: 10Mbit, delay: 5ms, loss: 1%}
            links:
              - {endpoints: [h1, s1], <<: *link}
              - {endpoints: [h2, s2], <<: *link}
              - endpoints: [s2, s1]
            """);
  }

  @Test
  void linkValuesReachEveryLinkInMininetsUnits() {
    Plan plan = imported("--topo tree,2 --link tc,bw=0.5,delay=2500,jitter=1msec,max_queue_size=7");
    assertThat(plan.links())
        .hasSize(6)
        .allSatisfy(
            link -> {
              assertThat(link.forward().rate().bitsPerSecond()).isEqualTo(500_000);
              assertThat(link.forward().delay()).isEqualTo(Duration.ofNanos(2_500_000));
              assertThat(link.forward().jitter()).isEqualTo(Duration.ofMillis(1));
              assertThat(link.forward().queuePackets()).isEqualTo(7);
              assertThat(link.reverse()).isEqualTo(link.forward());
            });
  }

  @Test
  void keepsPortsAndAddresses() {
    Plan plan = imported("--topo=reversed,3 --mac -i 192.168.5.9/24");
    assertThat(cables(plan)).containsExactly("h3:0 s1:1", "h2:0 s1:2", "h1:0 s1:3");
    assertThat(nodes(plan)).contains("h1 192.168.5.9/24", "h3 192.168.5.11/24");
    assertThat(plan.hosts()).extracting(PlannedHost::mac).endsWith("00:00:00:00:00:0b");
  }

  @Test
  void listsWhatAPastedCommandLosesInBothPlaces() {
    Output output =
        run(
            "sudo mn --arp --nat -x -v debug --switch lxbr --host cfs,cpu=.1 --controller remote"
                + " --link tc,bw=0.001,dealy=1ms --test pingpair+iperf --test cpu");
    String[] lost = {
      "--arp, --nat, --xterms, --verbosity debug",
      "--switch lxbr",
      "--host cfs,cpu=.1",
      "--controller remote",
      "dealy=1ms; did you mean delay?",
      "a link value (rate",
      "--test cpu"
    };
    assertThat(output.stderr()).contains(lost);
    assertThat(output.stdout().substring(output.stdout().indexOf("# Not carried"))).contains(lost);
    assertThat(plan(folder, output.stdout()).flows())
        .extracting(PlannedFlow::name)
        .containsExactly("pingpair", "iperf");
  }

  @Test
  void ryuBecomesAnExternalController() {
    assertThat(imported("--controller ryu,my.app").control().mode()).isEqualTo("external");
  }

  @Test
  void listsAddressesThatHaulbedRefuses() {
    Output output = run("--ipbase 198.18.0.0/16");
    assertThat(output.stderr()).contains("the ip of h2", "control network");
    assertThat(nodes(plan(folder, output.stdout()))).contains("h2 10.0.0.2/8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--topo tre|did you mean 'tree'",
        "--topo tree,dept=2|did you mean 'depth'",
        "--topo tree,2,depth=2|given twice",
        "--topo tree,9,9|more than the limit",
        "--topo tree,5000,1|at most",
        "--topo torus,2,3|x must be a whole number from 3",
        "--topo single,2,3|takes only k",
        "--topo single,0.5|not '0.5'",
        "--link tc,bw=10M|a number of Mbit/s",
        "--link tc,loss=101|from 0 to 100",
        "--link tc,10|need names",
        "--ipbase 10.0.0.300/8|expected a network",
        "--topo single,9 --ipbase 10.0.0.0/29|too few addresses",
        "--custom missing.py|no such file",
        "topo.py|use --custom",
        "lab.clab.yml --mac|either"
      })
  void refusesBadInput(String arguments, String cause) {
    Output output = run(arguments);
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.stderr()).contains(cause);
    assertThat(output.stdout()).isEmpty();
  }

  @Test
  void neverOverwrites() {
    Path out = folder.resolve("out.yaml");
    assertThat(Terminal.run("import", "--topo", "single,3", "--out", out).orThrow()).isEmpty();
    assertThat(Terminal.refusal("import", "--mac", "--out", out)).contains("exists");
    assertThat(Terminal.refusal("export", "--mininet", out, "--out", out)).contains("exists");
    assertThat(Terminal.run("validate", out).orThrow()).contains("3 hosts");
    assertThat(Terminal.run("export", "--mininet", out, "--set=nodes.h1.ip=10.9.9.9").orThrow())
        .contains("10.9.9.9/8");
  }

  private Plan imported(String arguments) {
    return plan(folder, run(arguments).orThrow());
  }

  private static Output run(String arguments) {
    return Terminal.run((Object[]) ("import " + arguments).split(" "));
  }
}
