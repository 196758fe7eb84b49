package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.ExternalControl;
import io.haulbed.orchestrator.scenario.HybridControl;
import io.haulbed.orchestrator.scenario.OspfControl;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.Radios;
import io.haulbed.orchestrator.scenario.SdnControl;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads {@code control:}. One file may hold several modes' settings, to compare the modes. */
final class ControlReader {
  /** The words of the warning about another mode's setting. */
  static final String UNUSED = ", and has no effect in mode ";

  private static final String CHANNEL_KEYS = "channel at loss loss-scope";
  private static final String DISCOVERY_KEYS = "lldp-interval link-timeout";

  /** A mode, the keys that it uses, and how it is made from them. */
  private record Mode(String name, String keys, Function<ControlSettings, Control> maker) {}

  private static final List<Mode> MODES =
      List.of(
          new Mode("sdn", CHANNEL_KEYS + " ospf " + DISCOVERY_KEYS, ControlReader::sdn),
          new Mode("ospf", "ospf", settings -> new OspfControl(settings.ospf())),
          new Mode(
              "hybrid",
              CHANNEL_KEYS + " ospf " + DISCOVERY_KEYS + " " + Section.SWITCHING_KEYS,
              ControlReader::hybrid),
          new Mode(
              "mesh-te",
              "channel loss "
                  + DISCOVERY_KEYS
                  + " "
                  + Section.MESH_KEYS
                  + " "
                  + Section.MESH_TE_KEYS,
              ControlSettings::meshTe),
          new Mode(
              "sodalite",
              "channel loss "
                  + DISCOVERY_KEYS
                  + " "
                  + Section.MESH_KEYS
                  + " "
                  + Section.SODALITE_KEYS,
              ControlSettings::sodalite),
          new Mode(
              "xhaul",
              "channel loss " + DISCOVERY_KEYS + " " + Section.XHAUL_KEYS,
              ControlSettings::xhaul),
          new Mode(
              "softmow",
              "channel loss " + DISCOVERY_KEYS + " " + Section.SOFTMOW_KEYS,
              ControlSettings::softmow),
          new Mode("external", "channel loss command port", ControlSettings::external));

  /** Stands in for a control plane that could not be read. */
  static final Control UNKNOWN =
      new ExternalControl(List.of(), ControllerProgram.OPENFLOW_PORT, Channel.OUT_OF_BAND);

  private ControlReader() {}

  static List<String> modeNames() {
    return MODES.stream().map(Mode::name).toList();
  }

  static Control read(Fields root, Network network, Radios radios, Problems problems) {
    Fields fields = root.section("control", Section.CONTROL);
    return Objects.requireNonNullElse(
        problems.attempt(() -> choose(fields, network, radios, problems)), UNKNOWN);
  }

  private static Control choose(Fields fields, Network network, Radios radios, Problems problems) {
    String name =
        fields.mentions("mode")
            ? fields.optional("mode", mode -> Values.choice(mode, "mode", modeNames()))
            : MODES.get(0).name();
    // Every setting is checked, whichever mode is chosen.
    ControlSettings settings = new ControlSettings(fields, network, radios, problems);
    Mode chosen = MODES.get(modeNames().indexOf(Problems.need(name)));
    for (String key : Section.CONTROL.keys()) {
      if (fields.has(key) && !key.equals("mode") && !uses(chosen, key)) {
        String owners =
            MODES.stream()
                .filter(mode -> uses(mode, key))
                .map(Mode::name)
                .collect(Collectors.joining(" or "));
        problems.warn(
            fields.position(key), Problem.quote(key) + " is for mode " + owners + UNUSED + name);
      }
    }
    return chosen.maker().apply(settings);
  }

  private static boolean uses(Mode mode, String key) {
    // Wherever the controller's link can lose packets, it can delay them.
    return List.of(mode.keys().split(" ", -1)).contains(key.equals("delay") ? "loss" : key);
  }

  private static Control sdn(ControlSettings settings) {
    Channel channel = settings.channel(false);
    return new SdnControl(settings.discovery(channel), channel, settings.ospf());
  }

  private static Control hybrid(ControlSettings settings) {
    Channel channel = settings.channel(true);
    return new HybridControl(
        settings.discovery(channel), channel, settings.ospf(), settings.switching());
  }
}
