package io.haulbed.orchestrator.run;

import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.machine.Rootless;
import io.haulbed.orchestrator.plan.PlannedCapture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A tcpdump on one end of a link, which sees both directions. */
public final class Capture {
  private static final Duration LIMIT = Duration.ofSeconds(20);

  private final LabProcess tcpdump;
  private final String fileName;
  private final Path log;
  private volatile boolean finishing;

  /** The command that writes a device's packets to standard output as pcap. */
  public static List<String> command(String device) {
    Rootless.checkCapture();
    return List.of(
        "tcpdump",
        "--interface",
        device,
        "-n",
        "-Z",
        "root",
        "--immediate-mode",
        "--packet-buffered",
        "--snapshot-length",
        "9216",
        "--buffer-size",
        "32768",
        "-w",
        "-");
  }

  /** Returns once packets are being captured. */
  Capture(Lab lab, PlannedCapture planned, Path runFolder, Consumer<LabException> onFailure) {
    fileName = planned.fileName();
    log = lab.logFolder().resolve(fileName + ".log");
    tcpdump =
        lab.start(
            planned.at().node(),
            command(lab.device(planned.at())),
            RunFolder.create(runFolder, "captures").resolve(fileName),
            log);
    lab.watch(tcpdump, "tcpdump of " + fileName);
    Waiting.until(LIMIT, () -> isListening() || tcpdump.exit().isDone());
    if (!isListening()) {
      throw failure();
    }
    var unused =
        tcpdump
            .exit()
            .thenRun(
                () -> {
                  if (!finishing) {
                    onFailure.accept(failure());
                  }
                });
  }

  /** Ends the capture, and fails if it had ended by itself. */
  void finish(Progress progress) {
    finishing = true;
    if (tcpdump.exit().isDone()) {
      throw failure();
    }
    tcpdump.signal(LabProcess.Signal.TERM);
    if (!tcpdump.endsWithin(LIMIT) || tcpdump.exit().join() != 0) {
      throw failure();
    }
    Matcher missed =
        Pattern.compile("([1-9]\\d*) packets? dropped by kernel").matcher(Logs.tail(log));
    if (missed.find()) {
      progress.say(
          "warning: "
              + fileName
              + " lacks "
              + missed.group(1)
              + " packets that tcpdump was too slow for");
    }
  }

  private boolean isListening() {
    return Logs.tail(log).contains("listening on");
  }

  private LabException failure() {
    String how =
        tcpdump.exit().isDone()
            ? "exited with status " + tcpdump.exit().join()
            : "does not respond";
    return new LabException(
        "the capture "
            + fileName
            + " failed: tcpdump "
            + how
            + ". The end of its log:\n"
            + Logs.tail(log));
  }
}
