package io.haulbed.orchestrator.convert.mininet;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.convert.Conversion;
import io.haulbed.orchestrator.convert.Draft;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.reader.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns an mn command line into a scenario. */
public final class MininetImport {
  private static final List<String> LINKS = List.of("default", "tc", "tcu", "ovs");
  private static final List<String> OPEN_VSWITCHES = List.of("default", "ovs", "ovsk");
  private static final List<String> SWITCHES =
      List.of("default", "ovs", "ovsk", "ovsbr", "user", "ivs", "lxbr");
  private static final List<String> HOSTS = List.of("proc", "cfs", "rt");
  private static final List<String> CONTROLLERS =
      List.of("default", "ref", "ovsc", "nox", "remote", "ryu", "none");

  private final MnOptions options;
  private final Omissions omissions = new Omissions();

  private MininetImport(MnOptions options) {
    this.options = options;
  }

  /** Converts the options. With {@code --custom}, this runs the user's Python. */
  public static Conversion convert(MnOptions options, String commandLine) {
    return new MininetImport(options).convert(commandLine);
  }

  private Conversion convert(String commandLine) {
    IpBase base = IpBase.parse(options.ipBase());
    Topo topo = topo();
    Draft draft = new Draft(topo.name(), commandLine, omissions);
    List<String> hosts =
        new TopoDraft(draft, omissions).add(topo, linkValues(topo), base, options.mac());
    Spec switches = known("--switch", options.switchType(), SWITCHES);
    if (!switches.isBare() || !OPEN_VSWITCHES.contains(switches.name())) {
      omissions.add(switches.written() + ", as the lab sets up its own Open vSwitch");
    }
    Spec hostType = known("--host", options.hostType(), HOSTS);
    if (!options.hostType().equals("proc")) {
      omissions.add(hostType.written() + ", as hosts are plain namespaces with no CPU limit");
    }
    options.controllers().forEach(controller -> controller(controller, draft));
    MnTests tests = new MnTests(draft, hosts, omissions);
    options.tests().forEach(test -> List.of(test.split("\\+")).forEach(tests::add));
    options.others().forEach(option -> omissions.add("options with no counterpart", option));
    return draft.finish();
  }

  private Topo topo() {
    Optional<Topo> custom =
        options.custom().isEmpty()
            ? Optional.empty()
            : CustomTopos.read(CustomTopos.PYTHONS, options.custom(), options.topo(), omissions);
    return custom.orElseGet(
        () ->
            BuiltInTopos.build(
                Spec.parse("--topo", requireNonNullElse(options.topo(), "minimal")), omissions));
  }

  private Map<String, String> linkValues(Topo topo) {
    Spec link = known("--link", options.link(), LINKS);
    if (!link.arguments().isEmpty()) {
      throw link.invalid("link values need names, as in tc,bw=10,delay=5ms");
    }
    Map<String, String> values = new LinkedHashMap<>();
    if (!link.name().equals("tc") && !link.name().equals("tcu")) {
      if (!options.link().equals("default")) {
        omissions.add(link.written() + ", as only tc and tcu shape links");
      }
      if (topo.links().stream().anyMatch(MininetImport::needsTc)) {
        omissions.add("mn ignores the Topo's link values without --link tc, but here they apply");
      }
      return values;
    }
    link.keywords()
        .forEach(
            (key, value) -> {
              if (!TcValues.OPTIONS.contains(key)) {
                omissions.add(
                    "link option "
                        + key
                        + "="
                        + value
                        + Suggestions.nearest(key, TcValues.OPTIONS)
                            .map(near -> "; did you mean " + near + "?")
                            .orElse(""));
              } else if (TcValues.convert(key, value).isEmpty()) {
                throw link.invalid(TcValues.complaint(key, value));
              } else {
                values.put(key, value);
              }
            });
    return values;
  }

  private static boolean needsTc(Topo.Link link) {
    return !link.options().containsKey("cls")
        && TcValues.OPTIONS.stream().anyMatch(link.options()::containsKey);
  }

  private void controller(String text, Draft draft) {
    Spec controller = known("--controller", text, CONTROLLERS);
    if (controller.name().equals("ryu")
        && options.controllers().size() == 1
        && controller.arguments().size() <= 1
        && controller.keywords().isEmpty()) {
      List<String> command = new ArrayList<>(List.of("ryu", "run"));
      String apps = controller.isBare() ? "ryu.app.simple_switch" : controller.arguments().get(0);
      command.addAll(List.of(apps.strip().split("\\s+")));
      command.addAll(List.of("--ofp-tcp-listen-port", "6653"));
      draft.setControl("mode", "external");
      draft.setControl("command", command);
    } else if (!text.equals("default")) {
      omissions.add(
          controller.written()
              + "; Haulbed's controller forwards, or name your own with"
              + " control: {mode: external, command: ...}");
    }
  }

  /** A custom file can add names of its own. */
  private Spec known(String option, String text, List<String> names) {
    Spec spec = Spec.parse(option, text);
    if (options.custom().isEmpty() && !names.contains(spec.name())) {
      throw spec.unknown(names);
    }
    return spec;
  }
}
