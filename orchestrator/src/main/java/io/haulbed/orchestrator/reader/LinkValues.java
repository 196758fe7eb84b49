package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.BurstLoss;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.function.Function;

/** Reads rate, delay and the other values of a link, wherever they stand. */
final class LinkValues {
  static final Rate MIN_RATE = new Rate(8_000);

  static final String FIXED_CHANNEL =
      "cannot change while a lab runs; give the nodes a link on each channel";
  private static final Duration MAX_DELAY = Duration.ofMinutes(1);
  private static final int MIN_MTU = 68;
  private static final int MAX_MTU = 9000;

  private LinkValues() {}

  /** The values for both directions, with {@code forward} and {@code reverse} over them. */
  static LinkChange read(Fields fields, Problems problems) {
    ImpairmentChange both = direction(fields, problems);
    Function<Value, ImpairmentChange> one =
        value -> direction(Fields.of(value, Section.DIRECTION, problems), problems);
    return new LinkChange(
        both.then(fields.optional("forward", one, ImpairmentChange.NONE)),
        both.then(fields.optional("reverse", one, ImpairmentChange.NONE)));
  }

  private static ImpairmentChange direction(Fields fields, Problems problems) {
    return new ImpairmentChange(
        fields.optional("rate", value -> Units.rateOrUnlimited(value, MIN_RATE)),
        fields.optional("delay", value -> Units.time(value, Duration.ZERO, MAX_DELAY)),
        fields.optional("jitter", value -> Units.time(value, Duration.ZERO, MAX_DELAY)),
        fields.optional("loss", Units::ratio),
        fields.optional("burst-loss", value -> burstLoss(value, problems)),
        fields.optional("queue", Units::queue),
        fields.optional("mtu", value -> Units.bytes(value, MIN_MTU, MAX_MTU)),
        fields.optional("control-loss", Units::ratio),
        fields.optional("phy-rate", RadioUnits::phyRate),
        fields.optional("signal", value -> (int) Math.round(RadioUnits.power(value, -120, 0))));
  }

  private static BurstLoss burstLoss(Value value, Problems problems) {
    if (Units.isWord(value, "none")) {
      return BurstLoss.NONE;
    }
    Fields fields = Fields.of(value, Section.BURST_LOSS, problems);
    fields.require("enter", "leave");
    return new BurstLoss(
        fields.optional("enter", Units::ratio, Ratio.ZERO),
        fields.optional("leave", Units::ratio, Ratio.ALL),
        fields.optional("bad", Units::ratio, Ratio.ALL),
        fields.optional("good", Units::ratio, Ratio.ZERO));
  }
}
