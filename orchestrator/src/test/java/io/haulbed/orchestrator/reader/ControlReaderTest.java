package io.haulbed.orchestrator.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.HybridControl;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlReaderTest {
  @TempDir Path folder;

  private Scenario read(String yaml) throws IOException {
    return ScenarioFile.load(
            Files.writeString(folder.resolve("lab.yaml"), "topology: {ring: 3}\n" + yaml))
        .read(List.of());
  }

  @Test
  void hybridHasThePapersValuesByDefault() throws IOException {
    HybridControl control = (HybridControl) read("control: {mode: hybrid}").control();

    assertThat(control.channel().gateway()).isEqualTo("s1");
    assertThat(control.discovery().lldpInterval()).hasSeconds(5);
    assertThat(control.timers().hello()).hasSeconds(2);
    assertThat(control.timers().dead()).hasSeconds(8);
    assertThat(control.agents().orElseThrow().arguments())
        .containsSequence("--period-ms", "10000", "--cplr-max", "15", "--delta", "0.5");
  }

  @Test
  void sdnNeedsRoutersOnlyInBand() throws IOException {
    assertThat(read("").control().ospf()).isEmpty();
    Control inBand = read("control: {channel: in-band, at: s2, ospf: {hello: 1s}}").control();

    assertThat(inBand.channel().gateway()).isEqualTo("s2");
    assertThat(inBand.ospf().orElseThrow().dead()).hasSeconds(4);
    assertThat(inBand.agents().orElseThrow().arguments()).startsWith("--never-fall-back");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      control: {mode: hybrid, at: h1}                       | h1 is a host
      control: {mode: hybrid, period: 10}                   | period
      control: {mode: ospf, cplr-max: 0%}                   | no node would ever follow
      control: {mode: hybrid, delta: steep}                 | 0.5%/s
      control: {mode: hybrid, period: 1s, probe-timeout: 2s} | cannot be longer
      control: {ospf: {hello: 1500ms}}                      | whole seconds
      control: {ospf: {hello: 5s, dead: 5s}}                | must be longer
      control: {ospf: {helo: 5s}}                           | hello
      control: {mode: external, command: x, channel: in-band} | no in-band channel
      events: [{at: 1s, impair: controller, delay: 5ms, control-loss: 1%}] | takes only 'control-loss'
      """)
  void badSettingsAreRefusedWithTheirLine(String line, String cause) {
    assertThatThrownBy(() -> read(line))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("lab.yaml:2")
        .hasMessageContaining(cause);
  }

  @Test
  void inBandNeedsAPathToEverySwitch() {
    assertThatThrownBy(() -> read("control: {mode: hybrid}\nnodes: {far: switch}"))
        .hasMessageContaining("far has none");
  }

  @Test
  void whatAModeCannotHonourIsWarnedOf() throws IOException {
    assertThat(read("control: {mode: ospf}\nevents: [{at: 1s, stop: controller}]").warnings())
        .singleElement()
        .asString()
        .contains("mode ospf has no controller");
    assertThat(read("defaults: {link: {control-loss: 5%}}").warnings())
        .singleElement()
        .asString()
        .contains("out of band");
    assertThat(read("defaults: {link: {control-loss: 5%}}\ncontrol: {channel: in-band}").warnings())
        .isEmpty();
  }
}
