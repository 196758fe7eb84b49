package io.haulbed.orchestrator.traffic;

import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Logs;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Scheduling;
import io.haulbed.orchestrator.plan.PlannedFlow;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/** A flow of ICMP echo requests. */
final class PingFlow implements Flow {
  /** ping oversleeps by up to two kernel ticks. Up to this interval it is allowed to catch up. */
  private static final Duration CATCH_UP_UP_TO = Duration.ofMillis(100);

  private final PlannedFlow flow;
  private final FlowPrograms programs;
  private final FlowPrograms.Program ping;

  PingFlow(PlannedFlow flow, FlowPrograms programs) {
    this.flow = flow;
    this.programs = programs;
    // At short intervals ping spins while it waits, so it yields to everything else.
    ping = programs.hold("ping", flow.from(), "ping.txt", Scheduling.withNice(5, command()));
  }

  @Override
  public Measurement play(Clock clock) {
    Scheduling.makePrompt();
    if (!programs.awaitStart(clock, ping)) {
      return Measurement.none(flow, "the run ended before this flow's start");
    }
    programs.release(ping);
    Scheduling.makeOrdinary();
    clock.awaitTimeOrExit(flow.end(), ping.process());
    Duration end = clock.reached(flow.end());
    // ping goes on past the end, since by itself it would wait for replies only twice the longest
    // round trip
    // so far. Once a later probe is answered, no earlier one is still on its way.
    Waiting.until(
        programs.drain().multipliedBy(2),
        () ->
            ping.hasEnded()
                || PingReport.answersProbeAfter(
                    Logs.tail(ping.output()), clock.startEpochSeconds(), end));
    if (ping.hasEnded()) {
      throw programs.failure("ping stopped before the flow's end", ping);
    }
    ping.process().signal(LabProcess.Signal.INT);
    try {
      return PingFigures.of(
          flow, end, PingReport.parse(programs.outputOf(ping), clock.startEpochSeconds()));
    } catch (UnreadableOutput e) {
      throw programs.failure(String.valueOf(e.getMessage()), ping);
    }
  }

  /**
   * How many probes may leave together. While it waits for a reply, ping sleeps for at least 10 ms.
   */
  private long catchUp() {
    long probes =
        flow.interval().compareTo(CATCH_UP_UP_TO) > 0
            ? 1
            : Math.max(2, 20 / flow.interval().toMillis());
    return Math.min(probes, PingFigures.plannedProbes(flow));
  }

  private List<String> command() {

    // It gets no deadline: with one it stops at the first ICMP error.
    return List.of(
        "ping",
        "-4",
        "-n",
        "-D",
        "-O",
        // ping rounds down to milliseconds; the extra digit keeps 0.029 from becoming 28.
        "-i",
        BigDecimal.valueOf(flow.interval().toMillis(), 3) + "1",
        "-l",
        Long.toString(catchUp()),
        // Its own small buffer would fill with probes that wait for ARP, and hold up the next.
        "-S",
        "212992",
        "-s",
        Integer.toString(flow.size()),
        flow.targetIp());
  }
}
