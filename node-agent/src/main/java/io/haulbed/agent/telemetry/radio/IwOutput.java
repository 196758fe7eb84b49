package io.haulbed.agent.telemetry.radio;

import io.haulbed.agent.telemetry.radio.RadioCounters.Station;
import io.haulbed.agent.telemetry.radio.RadioCounters.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what {@code iw dev DEVICE} prints for {@code info}, {@code survey} and {@code station}. */
final class IwOutput {
  /** A block starts at each line that is not indented. */
  private static final Pattern BLOCK = Pattern.compile("\\n(?=\\S)");

  private static final Pattern CHANNEL = line("channel (\\d{1,4}) \\(");
  private static final Pattern IN_USE = line("frequency:.*\\[in use]");
  private static final Pattern ACTIVE = line("channel active time:\\h+(\\d{1,15}) ms");
  private static final Pattern BUSY = line("channel busy time:\\h+(\\d{1,15}) ms");
  private static final Pattern STATION = Pattern.compile("^Station (\\S+)");
  private static final Pattern SIGNAL = line("signal:\\h+(-?\\d{1,3}) ");
  private static final Pattern TX_RATE = line("tx bitrate:\\h+(\\d{1,9}\\.\\d) MBit/s");
  private static final Pattern RX_RATE = line("rx bitrate:\\h+(\\d{1,9}\\.\\d) MBit/s");

  private IwOutput() {}

  /** Empty for a device that is off. */
  static Optional<Integer> channel(String info) {
    return find(CHANNEL, info).map(Integer::valueOf);
  }

  static Optional<Survey> survey(String dump) {
    return BLOCK
        .splitAsStream(dump)
        .filter(block -> IN_USE.matcher(block).find())
        .findFirst()
        .flatMap(
            block ->
                micros(ACTIVE, block)
                    .flatMap(active -> micros(BUSY, block).map(busy -> new Survey(active, busy))));
  }

  /** Leaves out a station that has no port, or whose signal and rates are not all known yet. */
  static List<Station> stations(String dump, Map<String, Integer> ports) {
    List<Station> stations = new ArrayList<>();
    for (String block : BLOCK.split(dump, -1)) {
      Optional<Integer> port = find(STATION, block).map(ports::get);
      Optional<Double> signal = find(SIGNAL, block).map(Double::valueOf);
      Optional<Double> tx = bitRate(TX_RATE, block);
      Optional<Double> rx = bitRate(RX_RATE, block);
      if (port.isPresent() && signal.isPresent() && tx.isPresent() && rx.isPresent()) {
        stations.add(new Station(port.get(), signal.get(), tx.get(), rx.get()));
      }
    }
    return stations;
  }

  private static Optional<Long> micros(Pattern millis, String block) {
    return find(millis, block).map(text -> 1000 * Long.parseLong(text));
  }

  private static Optional<Double> bitRate(Pattern megabits, String block) {
    return find(megabits, block).map(text -> Math.rint(1e6 * Double.parseDouble(text)));
  }

  private static Optional<String> find(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    return matcher.find() ? Optional.of(matcher.group(1)) : Optional.empty();
  }

  private static Pattern line(String start) {
    return Pattern.compile("^\\h+" + start, Pattern.MULTILINE);
  }
}
