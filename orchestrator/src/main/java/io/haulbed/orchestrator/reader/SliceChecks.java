package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Slices;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks segments, shared addresses and migrations against the control mode. */
final class SliceChecks {
  private static final String ONLY_XHAUL = "only in mode xhaul";

  private SliceChecks() {}

  static void check(
      Fields root, Control control, Network network, List<Event> events, Problems problems) {
    Tenancy tenancy = network.tenancy();
    if (control.equals(ControlReader.UNKNOWN) || tenancy.failed()) {
      return;
    }
    Slices slices = control.slices().orElse(null);
    if (slices == null) {
      checkOtherMode(control, network, events, problems);
    } else if (network.isComplete()) {
      tenancy.repeats().stream()
          .filter(repeat -> repeat.key().equals("ip") && !network.isSwitch(repeat.host()))
          .forEach(
              repeat ->
                  repeat.earlier().stream()
                      .filter(owner -> !network.isSwitch(owner))
                      .filter(owner -> slices.step(owner, repeat.host()).isPresent())
                      .findFirst()
                      .ifPresent(
                          owner ->
                              problems.add(
                                  repeat.position(),
                                  "ip: "
                                      + repeat.address()
                                      + " is already given to "
                                      + owner
                                      + ", and a virtual datapath routes between its segment and that of "
                                      + repeat.host())));
      new AreaChecks(slices, network, root.position("control"), problems).check();
    }
  }

  /** A flow between slices shows their isolation, unless its address leads to someone else. */
  static void checkFlow(
      Slices slices,
      Network network,
      String from,
      String to,
      Position position,
      Problems problems) {
    if (network.tenancy().failed() || slices.step(from, to).isPresent()) {
      return;
    }
    for (Tenancy.Repeat repeat : network.tenancy().repeats()) {
      List<String> owners =
          Stream.concat(repeat.earlier().stream(), Stream.of(repeat.host())).toList();
      Optional<String> twin =
          owners.stream()
              .filter(
                  owner ->
                      slices.segments().containsKey(owner) && slices.step(from, owner).isPresent())
              .findFirst();
      if (repeat.key().equals("ip") && owners.contains(to) && twin.isPresent()) {
        problems.add(
            position,
            to
                + " is in another segment, and for "
                + from
                + " its address "
                + repeat.address()
                + " means "
                + twin.get());
        return;
      }
    }
    problems.warn(
        position,
        from + " and " + to + " are in segments that nothing joins, so nothing will arrive");
  }

  private static void checkOtherMode(
      Control control, Network network, List<Event> events, Problems problems) {
    Tenancy tenancy = network.tenancy();
    tenancy
        .repeats()
        .forEach(
            repeat ->
                problems.add(
                    repeat.position(),
                    repeat.key()
                        + ": "
                        + repeat.address()
                        + " is already given to "
                        + repeat.earlier().get(0)
                        + "; segments may share addresses "
                        + ONLY_XHAUL));
    events.stream()
        .filter(event -> event.effect() instanceof Effect.Migrate)
        .findFirst()
        .ifPresent(event -> problems.add(event.position(), "hosts migrate " + ONLY_XHAUL));
    // Only a warning, so that one file can compare modes.
    tenancy.positions().values().stream()
        .findFirst()
        .ifPresent(
            position ->
                problems.warn(
                    position,
                    "a 'segment' or an 'area' is for mode xhaul"
                        + ControlReader.UNUSED
                        + control.mode()));
  }
}
