package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.RadioControls;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Interferer;
import io.haulbed.orchestrator.scenario.Quantities;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Carries out the actions on radios. */
final class RadioHappenings {
  private RadioHappenings() {}

  static Happening of(Action.OnRadios action, RadioControls radios) {
    if (action instanceof Action.Reach reach) {
      return Happening.onLinks(
          radios.setInRange(reach.links(), reach.inRange()),
          action.type(),
          reach.links(),
          Map.of(),
          "");
    }
    long nanos;
    String subject;
    if (action instanceof Action.SwitchRadios power) {
      nanos = radios.switchRadios(power.radios(), power.on());
      subject = power.radios().get(0).node() + ", channel " + join(power.radios());
    } else if (action instanceof Action.InterfererOn on) {
      Interferer added = on.interferer();
      nanos = radios.addInterferer(added);
      subject =
          added.name() + ", " + Quantities.format(added.load()) + " of channel " + added.channel();
    } else if (action instanceof Action.InterfererOff off) {
      nanos = radios.removeInterferer(off.name());
      subject = off.name();
    } else {
      // What a move does to links comes as events of its own.
      nanos = System.nanoTime();
      subject = ((Action.Move) action).node();
    }
    return new Happening(nanos, action.type(), action.details(), action.type() + " " + subject);
  }

  private static String join(List<Radio> radios) {
    return radios.stream()
        .map(radio -> Integer.toString(radio.channel()))
        .collect(Collectors.joining(" and "));
  }
}
