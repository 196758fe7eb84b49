package io.haulbed.controller;

import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.core.Program;
import io.haulbed.controller.meshview.MeshFlags;
import io.haulbed.controller.mode.hybrid.HybridMode;
import io.haulbed.controller.mode.meshte.MeshTeFlags;
import io.haulbed.controller.mode.sdn.SdnMode;
import io.haulbed.controller.mode.sodalite.SodaliteFlags;
import io.haulbed.controller.mode.softmow.SoftmowFlags;
import io.haulbed.controller.mode.xhaul.XhaulFlags;
import io.haulbed.controller.switches.Pipeline;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The control modes by name. No other class outside a mode's package knows of that mode. */
final class Modes implements Iterable<String> {
  /**
   * @param factory throws {@link IllegalArgumentException} if one of the mode's flags is wrong
   * @param pipelines those that the mode runs on, its default first
   */
  private record Entry(Supplier<Function<Network, Mode>> factory, List<Pipeline> pipelines) {}

  @Spec private CommandSpec spec;

  /** A mode's own flags are a mixin that has its name. Shared ones have all their modes' names. */
  @Mixin(name = "mesh-te or sodalite")
  private final MeshFlags mesh = new MeshFlags();

  @Mixin(name = "mesh-te")
  private final MeshTeFlags meshTe = new MeshTeFlags(mesh);

  @Mixin(name = "sodalite")
  private final SodaliteFlags sodalite = new SodaliteFlags(mesh);

  @Mixin(name = "xhaul")
  private final XhaulFlags xhaul = new XhaulFlags();

  @Mixin(name = "softmow")
  private final SoftmowFlags softmow = new SoftmowFlags();

  /** The modes that are more than one controller. Each has its switches' tables to itself. */
  private final Map<String, Supplier<Program>> programs = Map.of("softmow", softmow::program);

  private final Map<String, Entry> byName =
      new TreeMap<>(
          Map.of(
              "sdn",
              new Entry(() -> SdnMode::new, List.of(Pipeline.PLAIN, Pipeline.HYBRID)),
              "hybrid",
              new Entry(() -> HybridMode::new, List.of(Pipeline.HYBRID)),
              "mesh-te",
              new Entry(meshTe::factory, List.of(Pipeline.PLAIN)),
              "sodalite",
              new Entry(sodalite::factory, List.of(Pipeline.PLAIN)),
              "xhaul",
              new Entry(xhaul::factory, List.of(Pipeline.PROACTIVE))));

  Function<Network, Mode> named(String name) {
    return entry(name).factory().get();
  }

  Optional<Program> program(String name) {
    return Optional.ofNullable(programs.get(name)).map(Supplier::get);
  }

  void refuseFlagsOfOthers(String mode, ParseResult given) {
    spec.mixins()
        .forEach(
            (owner, flags) -> {
              for (OptionSpec flag : flags.options()) {
                if (!List.of(owner.split(" or ", -1)).contains(mode)
                    && given.hasMatchedOption(flag.longestName())) {
                  throw new IllegalArgumentException(flag.longestName() + " needs --mode " + owner);
                }
              }
            });
  }

  /** The pipeline of that name, or the mode's default if there is no name. */
  Pipeline pipeline(String mode, @Nullable String name) {
    List<Pipeline> pipelines =
        programs.containsKey(mode) ? List.of(Pipeline.PLAIN) : entry(mode).pipelines();
    for (Pipeline pipeline : pipelines) {
      if (name == null || name.equals(pipeline.label())) {
        return pipeline;
      }
    }
    throw new IllegalArgumentException(
        "mode "
            + mode
            + " has no pipeline '"
            + name
            + "'; it runs on "
            + String.join(", ", pipelines.stream().map(Pipeline::label).toList()));
  }

  private Entry entry(String name) {
    Entry entry = byName.get(name);
    if (entry == null) {
      throw new IllegalArgumentException(
          "unknown mode '" + name + "'; the modes are " + String.join(", ", this));
    }
    return entry;
  }

  @Override
  public Iterator<String> iterator() {
    return Stream.concat(byName.keySet().stream(), programs.keySet().stream()).sorted().iterator();
  }
}
