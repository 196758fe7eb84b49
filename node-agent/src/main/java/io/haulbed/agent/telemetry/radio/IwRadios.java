package io.haulbed.agent.telemetry.radio;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Real radios, read with iw.
 *
 * @param ports OpenFlow ports by a station's MAC address, in lower case
 */
public record IwRadios(List<String> devices, Map<String, Integer> ports) implements Radios {
  private static final Pattern STATION =
      Pattern.compile("((?:[0-9a-f]{2}:){5}[0-9a-f]{2})=([1-9]\\d{0,8})");
  private static final int LONGEST_OUTPUT = 1 << 20;
  private static final int PATIENCE_SECONDS = 2;

  /** Runs a command and returns its output. */
  interface Runner {
    String run(String... command) throws IOException, InterruptedException;
  }

  /** Takes stations as {@code MAC=PORT}. */
  public static IwRadios of(List<String> devices, List<String> stations) {
    Map<String, Integer> ports = new HashMap<>();
    for (String station : stations) {
      Matcher parts = STATION.matcher(station.toLowerCase(Locale.ROOT));
      checkArgument(parts.matches(), "'%s' is not a station such as 02:00:00:00:00:01=2", station);
      Integer earlier = ports.put(parts.group(1), Integer.valueOf(parts.group(2)));
      checkArgument(earlier == null, "station %s is named twice", parts.group(1));
    }
    return new IwRadios(List.copyOf(devices), ports);
  }

  @Override
  public List<RadioCounters> read() throws IOException, InterruptedException {
    return read(IwRadios::run);
  }

  List<RadioCounters> read(Runner runner) throws IOException, InterruptedException {
    List<RadioCounters> radios = new ArrayList<>();
    for (String device : devices) {
      Optional<Integer> channel = IwOutput.channel(runner.run("iw", "dev", device, "info"));
      if (channel.isPresent()) {
        radios.add(
            new RadioCounters(
                channel.get(),
                survey(runner, device),
                IwOutput.stations(runner.run("iw", "dev", device, "station", "dump"), ports)));
      }
    }
    return radios;
  }

  private static Optional<RadioCounters.Survey> survey(Runner runner, String device)
      throws InterruptedException {
    try {
      return IwOutput.survey(runner.run("iw", "dev", device, "survey", "dump"));
    } catch (IOException unsupported) {
      return Optional.empty();
    }
  }

  static String run(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    // Reading a pipe cannot be interrupted; only the end of the process ends it.
    CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(() -> process.toHandle().destroyForcibly());
    try (InputStream stream = process.getInputStream()) {
      String output = new String(stream.readNBytes(LONGEST_OUTPUT), UTF_8);
      int status = process.waitFor();
      if (status != 0) {
        String complaint = output.lines().findFirst().orElse("");
        throw new IOException(
            String.join(" ", command) + " ended with status " + status + ": " + complaint);
      }
      return output;
    } finally {
      process.destroyForcibly();
    }
  }
}
