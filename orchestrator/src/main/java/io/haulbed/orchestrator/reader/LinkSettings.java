package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Position;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a change to a live link, given as {@code delay=5ms reverse.loss=10% profile=lte}. */
public final class LinkSettings {
  private LinkSettings() {}

  /** Why a cable cannot take a change that has radio values. */
  public static String notRadio(String link) {
    return "'phy-rate' and 'signal' are for radio links, and " + link + " has no channel";
  }

  /**
   * Reads the settings as one map of link keys.
   *
   * @param folder where the user's own profiles are looked for
   * @throws InvalidInputException with every problem found
   */
  public static LinkChange read(List<Setting> settings, Path folder) {
    return read(settings, Sources.in(folder));
  }

  /**
   * Checks the settings as {@link #read} does, and finds the file of the profile that they name.
   */
  public static Optional<Path> profile(List<Setting> settings, Path folder) {
    Sources sources = Sources.in(folder);
    read(settings, sources);
    return sources.all().stream().map(Sources.Source::file).findFirst();
  }

  private static LinkChange read(List<Setting> settings, Sources sources) {
    if (settings.isEmpty()) {
      throw new InvalidInputException("expected one or more link values, such as delay=5ms");
    }
    return Problems.collect(
        "",
        problems -> {
          Value values =
              Overrides.apply(new Value.Mapping(Map.of(), Position.NONE), settings, "", problems);
          Fields fields = Fields.of(values, Section.LINK_VALUES, problems);
          LinkBehaviour behaviour = new Profiles(sources).behaviour(fields, problems);
          fields.forbid("channel", LinkValues.FIXED_CHANNEL);
          if (behaviour.varies()) {
            problems.add(
                fields.position("profile"),
                "this profile is a trace, which only a run can play; name it in the scenario, or set fixed values");
          }
          return behaviour.start();
        });
  }
}
